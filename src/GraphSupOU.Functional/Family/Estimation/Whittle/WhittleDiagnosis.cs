using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>Checks a Whittle fit against the data, and names the likely cause when the data are not of this kind at all.</summary>
internal static class WhittleDiagnosis
{
    /// <summary>
    /// Residual autocorrelation of this size leaves about 1% of a step's variance
    /// unexplained per four lags: visible in a long series, but of little consequence.
    /// </summary>
    private const double SmallCorrelation = 0.05;

    public static Fit AddTo(Fit fit, ModeSeries data, WhittleResiduals residuals, Matrix modeVariance, double[] meanShares)
    {
        var modes = ModeFits(fit, data, meanShares);
        fit = WithEvidence(
                fit with
                {
                    Details = fit.Whittle! with { Modes = modes },
                    Evidence = fit.Evidence with { Spreads = SpreadCheck.Of(fit, data) },
                },
                data,
                residuals,
                modes,
                Quality(data, residuals, modes)
            )
            .Warn(UnequalScales(data, data.Graph), Collinear(data, modeVariance));
        return Findings.AddTo(fit, data.Series);
    }

    /// <summary>For another estimator's fit and check: the same signs of unsuitable data, as the nodes themselves show them.</summary>
    public static Fit OfNodes(Fit fit, TimeSeries series, FitCheck check)
    {
        const int MostNodes = 64;
        var taken = NodeNames.Evenly(series.Order, MostNodes);
        var some = new TimeSeries(
            [.. taken.Select(node => series.Nodes[node])],
            new Matrix(taken.Length, series.Rows, [.. taken.SelectMany(node => Gaps.Filled(series).Row(node))]),
            series.Delta
        );
        var data = new ModeSeries(some, Graph.Isolated(some.Nodes).OrThrow().InOrder(some.Order));
        var alone = WhittleCandidate.Rough(
            new(MixingFamily.GammaRate),
            data,
            ParameterSpace.For(MixingFamily.GammaRate, data.Graph, fit.Observation, [])
        );
        var modes = ModeFits(alone.Fit, data, new double[taken.Length]);
        return WithEvidence(fit, data, alone.Residuals, modes, check)
            .Warn(UnequalScales(data, fit.Graph), Collinearity.Warning(some, SampleMoments.Of(some).Variance));
    }

    private static Fit WithEvidence(Fit fit, ModeSeries data, WhittleResiduals residuals, ValueList<ModeFit> modes, FitCheck check)
    {
        var firstLag = Vectors.Median(modes.Select(mode => mode.Empirical[1]));
        var evidence = fit.Evidence with
        {
            Symptom = SymptomOf(data, modes, firstLag),
            CycleLeft = HasCycle(data, residuals) ? residuals.Peak.Period : null,
            CycleWasRemoved = IsWaveOfRemovedSeason(data.Series, residuals.Peak.Period),
            Check = check,
        };
        return (fit with { Evidence = evidence }).Warn(
            Describe(evidence.Symptom, firstLag),
            evidence.CycleLeft is null ? null : Seasonality(residuals, evidence),
            evidence.IsPoorFit ? PoorFit(fit) : null
        );
    }

    /// <summary>Whether a period goes a small whole number of times into one that was removed, as 3.5 days do into a week.</summary>
    private static bool IsWaveOfRemovedSeason(TimeSeries series, double period) =>
        series.Adjustments.SelectMany(removed => removed.Periods)
            .Select(removed => removed / period)
            .Any(waves => Math.Round(waves) is >= 1 and <= 12 and var whole && Math.Abs(waves / whole - 1) < 0.01);

    private static Warning PoorFit(Fit fit) =>
        new(
            WarningCodes.PoorFit,
            "The residuals are not white, so the estimates describe the nearest model of this family and not the data's own law. "
                + (!fit.Estimator.ChoosesFamily ? "Try mixing: auto." : "Forecasts do not rest on it by default.")
        );

    private static Warning? UnequalScales(ModeSeries data, Graph graph) =>
        data.ScaleRatio < 100 || graph.Averaging.Count == 0
            ? null
            : new(
                WarningCodes.UnequalScales,
                $"The nodes' standard deviations differ by a factor of {Wording.Number(data.ScaleRatio)}, so the largest dominate every mode. "
                    + "If that is only their units, standardise them first."
            );

    private static ValueList<ModeFit> ModeFits(Fit fit, ModeSeries data, double[] meanShares)
    {
        var rows = data.Series.Rows;
        var times = Vectors.Create(Math.Min(50, rows / 4) + 1, h => h);
        var autocovariances = fit.Observation.OfModes(fit.Dynamics, times);
        var spectra = new ModeSpectra(data.Grid, fit.Graph, new Candidate(fit.Mixing, fit.NetworkEffect, fit.Observation));
        double Product(int row, int lag) => Vectors.Dot(data.Values.RowSpan(row)[lag..], data.Values.RowSpan(row)[..^lag]) / (rows - lag);
        ModeFit Of(int j)
        {
            var empirical = Vectors.Create(times.Length, h => Product(j, h) + (data.Partner(j) == j ? 0 : Product(data.Partner(j), h)));
            var spectrum = data.Spectrum(spectra, j);
            var expected = autocovariances(data.Eigenvalues[j]);
            var variance = expected[0] - meanShares[j] + spectrum.Noise / spectrum.Variance;
            var fitted = expected.Select((value, h) => h == 0 ? 1 : (value - meanShares[j]) / variance);
            return new ModeFit(data.Eigenvalues[j].Real, new(Vectors.Scaled(1 / empirical[0], empirical)), [.. fitted]);
        }

        return new(Work.Map(data.Active.Length, index => Of(data.Active[index])));
    }

    /// <summary>
    /// Hotelling's test that the residual autocorrelations, pooled over the
    /// modes, are zero; and their size in single modes beyond what noise gives.
    /// </summary>
    private static FitCheck Quality(ModeSeries data, WhittleResiduals residuals, ValueList<ModeFit> modes)
    {
        int rows = data.Series.Rows,
            degrees = CosineVariance.Degrees(rows),
            lags = Math.Clamp(degrees / 3, 1, WhittleResiduals.Lags);
        var products = residuals.Products.View.RowRange(0, lags).ToMatrix();
        var totals = Vectors.Create(lags, h => Vectors.Sum(products.RowSpan(h)));
        var statistic =
            Vectors.Dot(totals, Semidefinite.PseudoInverse(CosineVariance.OfSums(products)).Inverse.Times(totals))
            * (degrees - lags + 1)
            / degrees
            / lags;
        var p = 1 - FisherSnedecor.CDF(lags, degrees - lags + 1, statistic);
        var meanSquare = data.Active.Average(j => Minimiser.SumOfSquares([.. residuals.Autocorrelations.RowSpan(j)[..lags]])) / lags;
        var excess = Math.Sqrt(Math.Max(meanSquare - 2.5 / rows, 0));
        var gap = Math.Sqrt(modes.Average(mode => mode.Empirical.Zip(mode.Fitted, (a, b) => (a - b) * (a - b)).Skip(1).Average()));
        var verdict =
            excess > SmallCorrelation || p < 0.01 && Math.Sqrt(meanSquare) > 1.5 * SmallCorrelation ? Verdict.No
            : p < 0.01 ? Verdict.Unclear
            : Verdict.Yes;
        return new FitCheck(
            verdict,
            Invariant(
                $"The modes' residual autocorrelations at lags 1 to {lags} are typically {Math.Sqrt(meanSquare):0.000}, where noise alone gives {1 / Math.Sqrt(rows):0.000}; "
            )
                + Invariant(
                    $"the test of whiteness gives {Finding.Describe(p)}. Empirical and fitted autocorrelations differ by {gap:0.000}."
                )
                + (verdict == Verdict.Unclear ? " The misfit is real, but small." : ""),
            p
        );
    }

    /// <summary>The sign of unsuitable data, if any, given the modes' median autocorrelation at lag 1.</summary>
    private static Symptom SymptomOf(ModeSeries data, ValueList<ModeFit> modes, double first)
    {
        var rows = data.Series.Rows;
        var noise = 1 / Math.Sqrt(rows);

        // A supOU spectrum is highest at frequency zero. A random walk has N(1 − ρ₁) of a few units, as in Dickey and Fuller's test.
        var starved =
            Vectors.Median(data.Active.Select(j => data.SlowPower[j])) < Math.Min(0.5, Gamma.InvCDF(data.SlowCount, data.SlowCount, 0.001));
        double Roughness(int j)
        {
            var y = data.Values.RowSpan(j);
            return rows * (1 - (Vectors.Dot(y[1..], y[..^1]) + (y[0] * y[0] + y[^1] * y[^1]) / 2) / Vectors.Dot(y, y));
        }

        return first < -4 * noise || starved ? Symptom.Differenced
            : first > 0.8 && Vectors.Median(data.Active.Select(Roughness)) < 20 ? Symptom.RandomWalk
            : first < 3 * noise && modes.All(mode => mode.Empirical[1] < 4.5 * noise) ? Symptom.WhiteNoise
            : Symptom.None;
    }

    private static Warning? Describe(Symptom symptom, double firstLag) =>
        symptom switch
        {
            Symptom.None => null,
            Symptom.Differenced => new(
                WarningCodes.LooksDifferenced,
                Invariant(
                    $"The series has almost no slow variation (lag-1 autocorrelation {firstLag:0.00}), which no supOU process can match. "
                )
                    + "It was probably differenced, or its trend was removed with too short a window: fit the levels, and remove only the season."
            ),
            Symptom.RandomWalk => new(
                WarningCodes.LooksLikeRandomWalk,
                "The series wanders as a random walk or a trend does, and the model is stationary. Remove a trend, or use a longer series."
            ),
            Symptom.WhiteNoise => new(
                WarningCodes.LooksLikeWhiteNoise,
                "The series shows no autocorrelation, so there is no memory to estimate and the parameters mean little. "
                    + "It may be returns or differences, or sampled too coarsely."
            ),
        };

    /// <summary>
    /// Whether a cycle is left. Whitened ordinates are exponential, so a spike far beyond the logarithm of their number is not chance.
    /// </summary>
    private static bool HasCycle(ModeSeries data, WhittleResiduals residuals) =>
        data.Series.Rows >= 64 && residuals.Peak.Height > 2 * Math.Log(1e3 * data.Active.Length * data.Grid.Count);

    private static Warning Seasonality(WhittleResiduals residuals, Evidence evidence) =>
        new(
            WarningCodes.Seasonality,
            Invariant(
                $"A cycle of about {residuals.Peak.Period:0.#} rows is left in the series, {residuals.Peak.Height:0} times above the spectrum around it. "
            )
                + (
                    evidence.CycleWasRemoved
                        ? $"{evidence.CycleAdvice} Means over that whole season would not have it: see 'resample'."
                        : "A season distorts the memory: remove that period, or the longer one of which it is a harmonic."
                )
        );

    /// <summary>Between nodes of very different size, the way back from the modes loses the digits that the check needs.</summary>
    private static Warning? Collinear(ModeSeries data, Matrix modeVariance) =>
        data.ScaleRatio > 1e3 ? null : Collinearity.Warning(data.Series, () => data.Graph.Modes!.ToNodes.Sandwich(modeVariance));
}
