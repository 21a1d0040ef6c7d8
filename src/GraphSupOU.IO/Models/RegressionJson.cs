using System.Globalization;
using System.Text.Json.Nodes;

namespace GraphSupOU.IO;

/// <summary>A regression in a saved model. It names the covariates, but holds none of their values.</summary>
internal static class RegressionJson
{
    public static JsonObject Of(Regression regression) =>
        new()
        {
            ["covariates"] = Json.List(regression.Terms, term => new JsonObject
            {
                ["name"] = term.Name,
                ["source"] = Json.Word(term.Kind),
                ["shifts"] = Json.Of(term.Shifts),
                ["knownAhead"] = term.IsKnownAhead,
                ["knots"] = Json.Of(term.Knots),
                ["range"] = Json.Of([term.Range.Lower, term.Range.Upper]),
                ["dates"] = Json.Of(term.Dates.Select(date => date.ToString("O", CultureInfo.InvariantCulture))),
            }),
            ["coefficients"] = Json.Of(regression.Coefficients),
        };

    public static Regression Read(JsonCursor item, int nodes, TimeAxis? time)
    {
        ValueList<Term> terms = [.. item["covariates"].Items.Select(term => ReadTerm(term, time))];
        return new(terms, item["coefficients"].ToMatrix(nodes, terms.Sum(term => term.Columns)), time);
    }

    private static Term ReadTerm(JsonCursor item, TimeAxis? time)
    {
        static DateOnly Date(JsonCursor text) =>
            DateOnly.TryParseExact(text.Text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
                ? date
                : throw text.Wrong("a list of dates");
        var (knots, range) = (item["knots"].Numbers(), item["range"].Numbers(2));
        var term = new Term(
            item["name"].Text,
            item["source"].Word<TermKind>(),
            [.. item["shifts"].Items.Select(shift => (int)shift.Whole(-10_000, 10_000))],
            knots
        )
        {
            IsKnownAhead = item["knownAhead"].Flag,
            Range = new(range[0], range[1]),
            Dates = [.. item["dates"].Items.Select(Date).Order()],
        };
        return knots.Count < 2 || !knots.SequenceEqual(knots.Distinct().Order())
                ? throw item["knots"].Wrong("a rising list of at least two numbers")
            : Regressions.CheckShifts(term.Name, term.Shifts, term.IsKnownAhead) is not null
                ? throw item["shifts"].Wrong("a list of different shifts")
            : term.Kind != TermKind.Values && time is null ? throw item["source"].Wrong("values, in a model with no timestamps")
            : term.Kind == TermKind.Holidays && term.Dates.Count == 0 ? throw item["dates"].Wrong("a list of dates")
            : term;
    }
}
