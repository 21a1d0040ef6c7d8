"""Writes tests/cases/netcdf with xarray and the netCDF library.

Every file has 40 times. Node k has the value 10 * k + (t * t % 17) / 4 at step t, and node 1 has a gap at step 5.
"""
import os
from pathlib import Path

import netCDF4
import numpy as np
import pandas as pd
import xarray as xr

folder = Path(__file__).parent.parent / "cases" / "netcdf"
folder.mkdir(exist_ok=True)
os.chdir(folder)
STEPS = np.arange(40)
DAYS = pd.date_range("2020-02-10", periods=40)
NAMES, LAT, LON = ["Elm", "Fir", "Öak"], [50.1, 50.5, 51.0], [-3.5, -3.0, -2.0]


def values(nodes):
    table = 10.0 * np.arange(nodes) + (STEPS * STEPS % 17)[:, None] / 4
    if nodes > 1:
        table[5, 1] = np.nan
    return table


def stations(times=DAYS):
    places = {"time": times, "station": NAMES, "lat": ("station", LAT), "lon": ("station", LON)}
    return xr.Dataset({"flow": (("time", "station"), values(3))}, places)


packed = {"flow": {"dtype": "int16", "scale_factor": 0.25, "add_offset": 15.0, "_FillValue": -32767}}
stations().to_netcdf("stations-4.nc", encoding={"flow": {"zlib": True, "chunksizes": (16, 2), "fletcher32": True}}, unlimited_dims="time")
stations().to_netcdf("stations-h5netcdf.nc", engine="h5netcdf")
stations().to_netcdf("stations-4-classic.nc", format="NETCDF4_CLASSIC", encoding=packed)
stations().to_netcdf("stations-scipy.nc", engine="scipy", encoding=packed, unlimited_dims="time")
stations().transpose().to_netcdf("stations-turned.nc", format="NETCDF3_CLASSIC", encoding={"flow": {"dtype": "f4", "_FillValue": -999.9}})
stations().assign(level=stations().flow + 1000).to_netcdf("two-variables.nc", format="NETCDF3_64BIT")
for calendar in ["360_day", "noleap"]:
    stations(xr.cftime_range("2044-02-10", periods=40, calendar=calendar)).to_netcdf(f"{calendar}.nc", format="NETCDF3_64BIT")

# Four cells of land, and a column of sea.
cells = np.concatenate([values(4).reshape(40, 2, 2), np.full((40, 2, 1), np.nan)], axis=2)
axes = {"valid_time": DAYS, "latitude": np.float32([50.1, 49.9]), "longitude": np.float32([-0.25, 0, 0.25])}
grid = xr.DataArray(cells, axes, list(axes), name="wind")
grid.assign_coords(number=0, expver=("valid_time", ["0001"] * 40)).to_netcdf("grid.nc", encoding={"wind": {"zlib": True}})
grid.transpose("latitude", "longitude", "valid_time").to_netcdf("grid-time-last.nc", format="NETCDF3_64BIT")
xr.concat([grid + 100, grid], pd.Index([500, 850], name="level")).to_netcdf("grid-levels.nc", format="NETCDF3_64BIT")


def by_hand(name, file_format, units, counts, calendar="standard", kind="f4", **options):
    """Stations as the CF conventions list them, with cells that were never written."""
    file = netCDF4.Dataset(name, "w", format=file_format)
    file.createDimension("time", None), file.createDimension("station", 3), file.createDimension("letters", 5)
    time = file.createVariable("time", "f8", "time")
    time.units, time.calendar, time[:] = units, calendar, counts
    ids = file.createVariable("gauge_label", "S1", ("station", "letters"))
    ids.cf_role, ids[:] = "timeseries_id", np.array([list(name.encode().ljust(5, b"\0")) for name in NAMES], "u1").view("S1")
    flow = file.createVariable("flow", kind, ("time", "station"), **options)
    if kind == "i1":
        flow.setncatts({"_Unsigned": "true", "scale_factor": 0.125, "valid_range": np.int8([0, -6])})
        flow.set_auto_maskandscale(False)
        flow[:] = np.nan_to_num(8 * values(3), nan=253).astype("u1").view("i1")
    else:
        flow[:5], flow[6:], flow[5, ::2] = values(3)[:5], values(3)[6:], values(3)[5, ::2]
    flags = file.createVariable("flow_qc", "i1", ("time", "station"))
    flags.flag_values, flags[:] = np.int8([0, 1]), np.zeros((40, 3))
    return file


old = "hours since 1-1-1 00:00:0.0"
by_hand("cdf5.nc", "NETCDF3_64BIT_DATA", old, netCDF4.date2num(DAYS.to_pydatetime(), old, "standard")).close()
by_hand("unwritten.nc", "NETCDF4", "minutes since 2020-02-10T02:00:00+02:00", 1440 * STEPS, chunksizes=(1, 1)).close()
by_hand("big-endian.nc", "NETCDF4", "days since 2020-02-10", STEPS, kind=">f8", endian="big").close()
by_hand("unsigned.nc", "NETCDF3_CLASSIC", "seconds since 1970-01-01 00:00:00 UTC", DAYS.astype("int64") // 10**9, kind="i1").close()
by_hand("mid-month.nc", "NETCDF3_CLASSIC", "days since 2020-01-01", [
    (pd.Timestamp(2020 + t // 12, t % 12 + 1, 1) - pd.Timestamp(2020, 1, 1)).days + pd.Timestamp(2020 + t // 12, t % 12 + 1, 1).days_in_month / 2
    for t in STEPS]).close()
by_hand("months-360.nc", "NETCDF3_CLASSIC", "days since 2020-01-01", 30 * STEPS + 15, "360_day").close()
with by_hand("bounds.nc", "NETCDF3_CLASSIC", "days since 2020-02-10", STEPS + 1) as file:
    file.createDimension("ends", 2)
    file["time"].bounds = "span"
    file.createVariable("span", "f8", ("time", "ends"))[:] = np.c_[STEPS, STEPS + 1]

with netCDF4.Dataset("ragged.nc", "w", format="NETCDF3_CLASSIC") as file:
    seen = ~np.isnan(values(3).T)
    file.createDimension("station", 3), file.createDimension("obs", seen.sum())
    ids = file.createVariable("station_id", "i4", "station")
    ids[:] = [701, 702, 703]
    sizes = file.createVariable("row_size", "i4", "station")
    sizes.sample_dimension, sizes[:] = "obs", seen.sum(axis=1)
    time = file.createVariable("time", "i4", "obs")
    time.units, time[:] = "days since 2020-02-10", np.tile(STEPS, (3, 1))[seen]
    file.createVariable("flow", "f4", "obs")[:] = values(3).T[seen]

# A few kilobytes that declare 800 GB.
with netCDF4.Dataset("huge.nc", "w") as file:
    file.createDimension("time", 10), file.createDimension("y", 100_000), file.createDimension("x", 100_000)
    time = file.createVariable("time", "i4", "time")
    time.units, time[:] = "days since 2020-02-10", np.arange(10)
    file.createVariable("flow", "f8", ("time", "y", "x"), chunksizes=(1, 100, 100))
