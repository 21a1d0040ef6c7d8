"""Forecasts of `supou fit` beside statsforecast's MSTL and AutoARIMA, on the same values. It prints the table in docs/accuracy.md.

Usage: python peers.py DATA_FOLDER [SUPOU_COMMAND...]

Each model is fitted once, on the first 70% of the rows, and forecasts from 40 evenly spaced later origins with no refit.
"""

import subprocess
import sys
import tempfile
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
from statsforecast.models import MSTL, AutoARIMA

# The seasons of each series, in rows. AutoARIMA takes hours over a season of more than 12, so it is given none of those.
SEASONS = {"irish-wind": [365], "uk-rain": [12], "gefcom2014-wind": [24], "susquehanna-flow": [365]}
HORIZONS = [1, 6, 24]
ORIGINS = 40


def peer(name, seasons):
    return MSTL(seasons) if name == "MSTL" else AutoARIMA(season_length=seasons[0] if seasons[0] <= 12 else 1)


def fit_peer(name, seasons, values):
    """The fitted model, after it has made the forecast that `supou fit` makes too."""
    warnings.simplefilter("ignore")
    model = peer(name, seasons).fit(values)
    model.predict(max(HORIZONS), level=[95])
    return model


def peer_forecasts(model, values, origins):
    """The points and the ends of the intervals, by origin and horizon."""
    warnings.simplefilter("ignore")
    ahead = [model.forward(values[: origin + 1], max(HORIZONS), level=[95]) for origin in origins]
    return np.array([[np.asarray(each[key])[np.array(HORIZONS) - 1] for each in ahead] for key in ("mean", "lo-95", "hi-95")])


def run_peer(name, seasons, values, training, origins):
    """Both cores are used, as supou uses them. A small fit comes first, so that the workers inherit compiled code."""
    fit_peer(name, seasons, values[: max(3 * seasons[0], 100), 0])
    count = values.shape[1]
    with ProcessPoolExecutor() as pool:
        start = time.perf_counter()
        models = list(pool.map(fit_peer, [name] * count, [seasons] * count, values[:training].T))
        seconds = time.perf_counter() - start
        return np.stack(list(pool.map(peer_forecasts, models, values.T, [origins] * count)), -1), seconds


def run_supou(command, series, training, origins):
    """The time is that of the whole command, with no graph and no hint."""
    with tempfile.TemporaryDirectory() as folder:

        def fit(rows, *flags):
            rows.to_csv(f"{folder}/series.csv")
            start = time.perf_counter()
            subprocess.run([*command, "fit", f"{folder}/series.csv", "--out", f"{folder}/out", *flags], check=True, capture_output=True)
            return time.perf_counter() - start

        seconds = fit(series[:training])
        fit(series, "--test-from", str(training), "--horizons", ",".join(map(str, HORIZONS)), "--baselines", "mean", "--save-forecasts")
        table = pd.read_csv(f"{folder}/out/backtest-forecasts.csv", dtype={"node": str}).query("model != 'mean'")
    wanted = pd.MultiIndex.from_product([origins, HORIZONS, series.columns])
    picked = table.set_index(["origin", "horizon", "node"]).loc[wanted, ["forecast", "lower", "upper"]]
    return picked.values.T.reshape(3, len(origins), len(HORIZONS), -1), seconds


def scores(forecasts, actual):
    """The RMSE and the mean interval score at each horizon."""
    point, lower, upper = forecasts
    interval = upper - lower + 40 * (np.maximum(lower - actual, 0) + np.maximum(actual - upper, 0))
    return np.sqrt(((point - actual) ** 2).mean((0, 2))), interval.mean((0, 2))


def main(data, command):
    print("| Series | Peer | RMSE at 1, 6, 24 rows | Interval score | Our seconds | Theirs |\n|---|---|---|---|---|---|")
    for name, seasons in SEASONS.items():
        series = pd.read_csv(Path(data) / name / "series.csv", index_col=0).interpolate(limit_direction="both")
        training = int(0.7 * len(series))
        origins = np.linspace(training - 1, len(series) - max(HORIZONS) - 1, ORIGINS).astype(int)
        actual = series.values[origins[:, None] + HORIZONS]
        ours, our_seconds = run_supou(command, series, training, origins)
        for rival in ("MSTL", "AutoARIMA"):
            theirs, seconds = run_peer(rival, seasons, series.values, training, origins)
            ratios = [", ".join(f"{ratio:.2f}" for ratio in own / other) for own, other in zip(scores(ours, actual), scores(theirs, actual))]
            print(f"| `{name}` | {rival} | {ratios[0]} | {ratios[1]} | {our_seconds:.1f} | {seconds:.1f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:] or ["supou"])
