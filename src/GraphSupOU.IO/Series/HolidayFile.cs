namespace GraphSupOU.IO;

/// <summary>A list of holidays: text with one date on each line, beside which there may be a name. A heading is passed over.</summary>
internal static class HolidayFile
{
    public static Fin<Covariate> Read(string path, DateOrder? order) =>
        InputFile
            .Read(path, file =>
            {
                using var reader = new TextFile(file, null).Open();
                var lines = reader
                    .ReadToEnd()
                    .ReplaceLineEndings("\n")
                    .Split('\n')
                    .Index()
                    .Where(line => line.Item.Trim() is not ("" or ['#', ..]))
                    .Select(line =>
                        (
                            Number: line.Index + 1,
                            Date: line.Item.Split(',', ';', '\t')
                                .Select(cell => cell.Trim(' ', '"'))
                                .FirstOrDefault(Timestamps.LooksLikeTime)
                        )
                    )
                    .ToArray();
                var dated = lines is [{ Date: null }, .. var rest] ? rest : lines;
                DateOnly?[] Parse(DateOrder tried) =>
                    Array.ConvertAll(dated, line =>
                        line.Date is not null && Timestamps.Parse(line.Date, tried) is { } stamp
                            ? DateOnly.FromDateTime(stamp.Clock)
                            : (DateOnly?)null
                    );
                var readings = (order is { } given ? [given] : new[] { DateOrder.DayFirst, DateOrder.MonthFirst }).Select(Parse).ToArray();
                var whole = readings.Where(dates => dates.All(date => date is not null)).ToArray();
                if (dated.Length == 0 || whole.Length == 0)
                    throw new InputException(
                        "invalid-time",
                        $"{(dated.Length == 0 ? "It holds no date" : $"Line {dated[readings.Max(dates => Array.IndexOf(dates, null))].Number} holds no date")}. List one holiday on each line, such as 2024-12-25."
                    );
                return whole[0].SequenceEqual(whole[^1])
                    ? Covariate.Holidays(whole[0].OfType<DateOnly>())
                    : throw new InputException(
                        "ambiguous-date",
                        "Its dates could have the day or the month first. Write them as 2024-12-25, or give the series a 'date-order'."
                    );
            })
            .Map(loaded => loaded.Value);
}
