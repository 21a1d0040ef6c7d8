using System.Globalization;
using System.Text.Json.Nodes;

namespace GraphSupOU.IO;

/// <summary>
/// In version 2, a forecast read 512 rows. A holiday counted for a week or a month only if it fell on the row's own date. Its effect was
/// fitted to those rows, so the model keeps just those dates.
/// </summary>
internal static class FromModel2
{
    public static void Migrate(JsonCursor old, JsonObject next)
    {
        next["rowsRead"] = 512;
        if (ModelReader.ReadTime(old["time"]) is not { } time || time.DaysOf(0) is var days && days.First == days.Last)
            return;
        bool IsStamp(DateOnly date) => time.RowOf(date.ToDateTime(TimeOnly.FromDateTime(time.Start), time.Start.Kind)) is not null;
        foreach (var (place, item) in old["adjustments"].Items.Index())
            if (AdjustmentForms.Read(item, old["nodes"].Items.Length, time) is Regression regression)
                foreach (var (k, term) in regression.Terms.Index().Where(each => each.Item.Dates.Any(IsStamp)))
                    next["adjustments"]![place]!["covariates"]![k]!["dates"] =
                        Json.Of(term.Dates.Where(IsStamp).Select(date => date.ToString("O", CultureInfo.InvariantCulture)));
    }
}
