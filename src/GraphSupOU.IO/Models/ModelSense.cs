using System.Text.Json;

namespace GraphSupOU.IO;

/// <summary>
/// Checks that a saved model makes sense. Each check is a fact that training guarantees, so a model that fails one was edited or damaged,
/// and would give a forecast that only looks right.
/// </summary>
internal static class ModelSense
{
    /// <summary>The slack in an identity, which lets through a file whose numbers another program has rounded.</summary>
    public const double Rounding = 1e-4;

    /// <summary>Forecasts multiply two numbers of the model, and a product of two that are larger than this would overflow.</summary>
    private const double Largest = 1e150;

    /// <summary>A double holds 16 digits, so no error can have been measured beside a level that is this many times its size.</summary>
    private const double MostLevelOverError = 1e20;

    /// <summary>The regression's ridge keeps a node's weights on its own past below about 50.</summary>
    private const double LargestOwnWeight = 1000;

    /// <summary>The faults of the text that the reader would pass over or stumble on: repeated keys and broken characters.</summary>
    public static void CheckText(JsonElement element, string path = "")
    {
        try
        {
            // A packed matrix is checked as it is unpacked.
            if (element.ValueKind == JsonValueKind.String && !path.EndsWith(".packed", StringComparison.Ordinal))
                _ = element.GetString();
            else if (element.ValueKind == JsonValueKind.Array)
            {
                foreach (var item in element.EnumerateArray())
                    if (item.ValueKind != JsonValueKind.Number)
                        CheckText(item, path);
            }
            else if (element.ValueKind == JsonValueKind.Object)
            {
                var seen = new System.Collections.Generic.HashSet<string>();
                foreach (var member in element.EnumerateObject())
                {
                    var place = $"{path}.{member.Name}".TrimStart('.');
                    Require(seen.Add(member.Name), place, "given once");
                    CheckText(member.Value, place);
                }
            }
        }
        catch (InvalidOperationException)
        {
            Require(false, path is "" ? "the keys" : path, "valid Unicode text");
        }
    }

    /// <summary>Throws for the first part of a model that no training could have given.</summary>
    public static void CheckValues(Forecaster forecaster)
    {
        Require(
            forecaster.TrainingRows >= ForecasterTraining.FewestRows
                && forecaster.TrainingRows > forecaster.Errors.Calibration.Horizons[^1],
            "trainingRows",
            $"at least {ForecasterTraining.FewestRows}, and more than the last of 'errors.horizons'"
        );
        Require(
            forecaster.Time is not { } time || time.At(forecaster.TrainingRows - 1) is not null,
            "time",
            "a start and step with which 'trainingRows' rows end by the year 9999"
        );
        CheckProcess(forecaster);
        CheckScales(forecaster);
        CheckShapes(forecaster.Errors.Calibration);
        CheckResiduals(forecaster);
        CheckCorrection(forecaster.CorrectionParts.OfType<LocalCorrection>().FirstOrDefault());
        foreach (var adjustment in forecaster.Adjustments)
            CheckAdjustment(adjustment, forecaster.TrainingRows);
        for (var node = 0; node < forecaster.Model.Graph.Size; node++)
            CheckLevels(forecaster, node);
    }

    private static void CheckProcess(Forecaster forecaster)
    {
        var (model, covariance) = (forecaster.Model, forecaster.Model.Levy.Covariance);
        Require(IsSize(forecaster.Delta), "delta", "the time between rows, within the range of numbers that can be multiplied");
        Require(forecaster.NoiseVariance < Largest, "noise", "a variance within the range of numbers that can be multiplied");
        if (model.Mixing is DensityMixing { Atoms: var atoms, PowerAtZero: var power })
        {
            Require(Rises(atoms.Rates), "mixing.rates", "in rising order");
            Require(
                atoms.Shares.All(share => share >= 0) && Math.Abs(atoms.Shares.Sum() - 1) < Rounding,
                "mixing.shares",
                "shares of at least 0 that add up to 1"
            );
            Require(power > 0, "mixing.powerAtZero", "above 0, or null");
        }
        Require(IsSize(model.Mixing.MeanInverseRate), "mixing", "a law whose rates are within the range of numbers that can be multiplied");

        var nodes = Enumerable.Range(0, covariance.Rows);
        bool IsMirrored(int i, int j) =>
            Math.Abs(covariance[i, j] - covariance[j, i]) <= Rounding * Math.Sqrt(covariance[i, i] * covariance[j, j]);
        Require(
            covariance.Data.All(value => Math.Abs(value) < Largest)
                && nodes.All(i => nodes.All(j => IsMirrored(i, j)))
                && Semidefinite.Holds(covariance),
            "levy.covariance",
            "a covariance matrix: symmetric, and with no negative variance in any direction"
        );
    }

    /// <summary>Only a node with no shocks can have been forecast with no error.</summary>
    private static void CheckScales(Forecaster forecaster)
    {
        var (scales, model) = (forecaster.Errors.Calibration.Scales, forecaster.Model);
        for (var node = 0; node < scales.Columns; node++)
            Require(
                scales.Column(node).All(scale => IsSize(scale) || scale == 0 && model.Levy.Covariance[node, node] == 0),
                "errors.scales",
                $"sizes above 0, but is not at node '{model.Graph.Nodes[node]}'"
            );
    }

    /// <summary>
    /// Errors over their scale have a mean square of 1, so by Markov's inequality a share p of them cannot lie beyond 1/√p.
    /// The bound is doubled, since quantiles are interpolated.
    /// </summary>
    private static void CheckShapes(ErrorCalibration calibration)
    {
        static bool IsPossible(double quantile, int point) =>
            ErrorCalibration.ProbabilityAt(point) is var below && quantile * quantile * (quantile < 0 ? below : 1 - below) <= 2 * 2;
        for (var h = 0; h < calibration.Horizons.Count; h++)
        {
            var (shape, place) = (calibration.Shapes.Row(h), $"but is not at horizon {calibration.Horizons[h]}");
            var isExact = calibration.Scales.Row(h).All(scale => scale == 0);
            Require(Rises(shape) && (isExact || shape[^1] > shape[0]), "errors.shapes", $"quantiles in rising order, {place}");
            Require(shape.Select(IsPossible).All(holds => holds), "errors.shapes", $"quantiles of errors of size 1, {place}");
        }
    }

    /// <summary>The residuals are some of the one-step errors less their mean, so their squares sum to no more than all do.</summary>
    private static void CheckResiduals(Forecaster forecaster)
    {
        var (residuals, scales) = (forecaster.Errors.Residuals, forecaster.Errors.Calibration.Scales.Row(0));
        Require(
            residuals.Columns <= forecaster.TrainingRows && (residuals.Data.Any(value => value != 0) || scales.All(scale => scale == 0)),
            "errors.residuals",
            "past errors that are not all 0, and no more of them than 'trainingRows'"
        );
        for (var node = 0; node < residuals.Rows; node++)
            Require(
                Vectors.Norm(residuals.RowSpan(node)) <= (1 + Rounding) * scales[node] * Math.Sqrt(forecaster.TrainingRows)
                    && Math.Abs(Vectors.Mean(residuals.RowSpan(node))) <= Rounding * scales[node],
                "errors.residuals",
                $"errors with mean 0 and the size in 'errors.scales', but is not at node '{forecaster.Model.Graph.Nodes[node]}'"
            );
    }

    /// <summary>Neighbours may be in other units and forecasts may fade, so only a node's last row has a weight of known size.</summary>
    private static void CheckCorrection(LocalCorrection? correction)
    {
        foreach (var weights in correction?.Coefficients ?? [])
            Require(
                Enumerable.Range(0, weights.Rows).All(node => Math.Abs(weights[node, 0]) < LargestOwnWeight),
                "errors.correction",
                "weights of a size that a regression on past errors can give"
            );
    }

    private static void CheckAdjustment(Adjustment adjustment, int trainingRows)
    {
        if (adjustment is Standardisation scaling)
            Require(scaling.Scales.All(IsSize), "adjustments.scales", "standard deviations above 0");
        else if (adjustment is HarmonicSeason waves)
            Require(
                waves.Frequencies.All(frequency => frequency is > 0 and <= 0.5),
                "adjustments.frequencies",
                "cycles per row, above 0 and at most 0.5"
            );
        else if (adjustment is Trend trend)
            Require(
                trend.FirstRow + trend.Levels.Columns == trainingRows,
                "adjustments.levels",
                "one level for each row from 'firstRow' to the last of 'trainingRows'"
            );
    }

    /// <summary>
    /// Follows a node's errors back towards the original units, as far as a transform, and checks that no level that is added on the way
    /// would round its intervals to nothing.
    /// </summary>
    private static void CheckLevels(Forecaster forecaster, int node)
    {
        var error = forecaster.Errors.Calibration.Scales[0, node];
        void RequireNear(IEnumerable<double> levels, string path) =>
            Require(
                levels.All(level => Math.Abs(level) < (error > 0 ? MostLevelOverError * error : Largest)),
                path,
                $"of a size that suits 'errors.scales', but is not at node '{forecaster.Model.Graph.Nodes[node]}'"
            );

        RequireNear([forecaster.Model.Mean[node]], "levy.mean");
        foreach (var adjustment in forecaster.Adjustments.Reverse().TakeWhile(adjustment => adjustment is not Transformation))
            switch (adjustment)
            {
                case Standardisation scaling:
                    error *= scaling.Scales[node];
                    RequireNear([scaling.Means[node]], "adjustments.means");
                    break;
                case Season season:
                    RequireNear(season.Profile.Row(node), "adjustments.profile");
                    break;
                case HarmonicSeason waves:
                    RequireNear(waves.Coefficients.Row(node), "adjustments.coefficients");
                    break;
                case Trend trend:
                    RequireNear(trend.Levels.Row(node), "adjustments.levels");
                    break;
            }
    }

    public static bool IsSize(double value) => value is > 1 / Largest and < Largest;

    /// <summary>Interpolation between equal neighbours can fall by a last digit.</summary>
    private static bool Rises(ValueList<double> values) =>
        Enumerable.Range(1, values.Count - 1).All(i => values[i] >= values[i - 1] - 1e-12 * Math.Abs(values[i - 1]));

    private static void Require(bool holds, string path, string wanted)
    {
        if (!holds)
            throw new JsonCursor(default, path).Wrong(wanted);
    }
}
