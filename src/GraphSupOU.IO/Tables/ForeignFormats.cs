using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>Formats that users have and that are not read. Each is known by how it starts, and refused with a way to export it.</summary>
internal static class ForeignFormats
{
    private const string OnlySeries = "It is read only as a series or a covariate, and only after it is unzipped.";
    private const string FromMap =
        "Export a CSV of names with lat and lon, as with geopandas or QGIS; or save the neighbours as GAL, with libpysal or spdep.";
    private const string FromNetworkX = "Export it as GraphML or a list of edges, as with NetworkX's write_graphml or Gephi.";
    private const string AsTable = "Open it in the program that wrote it, and save the table as CSV or Parquet.";

    /// <summary>Patterns for the first bytes, each read as the Latin-1 character with its number.</summary>
    private static readonly (string Start, string Name, string Fix)[] Known =
    [
        (@"^CDF[\x01\x02\x05]", "a NetCDF file", OnlySeries),
        (@"^\x89HDF", "a NetCDF-4 or HDF5 file", OnlySeries),
        (@"^GRIB..[\x00-\xFF][\x01\x02]", "a GRIB file", "Convert it to NetCDF, as with xarray: open_dataset(file).to_netcdf(out)."),
        (@"^\x00\x00\x27\x0A", "a shapefile", FromMap),
        (@"^\x03[\x00-\xFF][\x01-\x0C][\x01-\x1F]", "the dBASE table of a shapefile", FromMap),
        (@"^SQLite format 3", "a GeoPackage or SQLite database", FromMap),
        (@"^\W*\{[\s\S]*""type""\s*:\s*""(Feature|FeatureCollection|Topology)""", "a GeoJSON or TopoJSON file", FromMap),
        (@"^\W*<[\s\S]*<kml", "a KML file", FromMap),
        (@"(?im)^(\xEF\xBB\xBF)?\*vertices\s+\d", "a Pajek file", "Export it as GraphML, as with NetworkX's read_pajek and write_graphml."),
        (@"^\W*<(\?xml[\s\S]*<)?gexf", "a GEXF file", FromNetworkX),
        (@"^\s*(strict\s+)?(di)?graph(\s+[\w"" ]+)?\s*\{", "a Graphviz file", FromNetworkX),
        (@"^\W*BEGIN:VCALENDAR", "an iCalendar file", "List its dates in a CSV file, one on each line, or with a start and an end."),
        (@"^\x93NUMPY", "a NumPy array", "Export it as CSV, as with numpy.savetxt."),
        (@"^\x80[\x02-\x05]", "a Python pickle", AsTable),
        (@"^(RD[XA][23]\n|X\n\x00\x00)", "an R data file", AsTable),
        (@"^MATLAB \d", "a MATLAB file", AsTable),
        (@"^ARROW1", "an Arrow or Feather file", AsTable),
        (@"^\xD0\xCF\x11\xE0", "an old or a password-protected Excel file", "Save it as xlsx or CSV."),
    ];

    /// <summary>Throws if the first bytes of a file are those of one of these formats.</summary>
    public static void Refuse(ReadOnlySpan<byte> start)
    {
        var text = System.Text.Encoding.Latin1.GetString(start);

        // Nearly every table starts with a heading or a number and has no need of the patterns, which are slow to prepare.
        if (
            text.Split('\n', 2)[0] is var line
            && line.AsSpan().ContainsAny(",;\t")
            && line.TrimEnd().All(letter => letter is '\t' or (>= ' ' and not ('{' or '<' or '*' or '%')))
        )
            return;
        foreach (var format in Known.Where(format => Regex.IsMatch(text, format.Start)))
            throw new InputException("unreadable-file", $"This is {format.Name}, which is not read here. {format.Fix}");
    }

    /// <summary>Throws if text that should be a table is JSON or XML.</summary>
    public static void RefuseMarkup(string start)
    {
        var text = start.AsSpan().TrimStart();
        var isJson = text is ['{', .. var inObject]
            ? inObject.TrimStart() is ['"', ..]
            : text is ['[', .. var inList] && inList.TrimStart() is ['{' or '[', ..];
        if (isJson || text.StartsWith("<?xml") || text.StartsWith("<!DOCTYPE", StringComparison.OrdinalIgnoreCase))
            throw new InputException("unreadable-file", $"This is {(isJson ? "JSON" : "XML or a web page")}, and not a table. {AsTable}");
    }
}
