namespace GraphSupOU.Functional;

/// <summary>
/// The modes whitened by a fitted spectrum, and the score as a sum over time. With e the whitened mode and ψ the derivative of log f,
/// the score is Σ_t e_t·Σ_{k&gt;0} ψ_k·e_{t−k}. Giving each product to its later time makes the terms nearly uncorrelated,
/// so their variance can be estimated well. Summing over the modes first keeps both their correlation and the jumps' fourth cumulant.
/// </summary>
/// <param name="ScoreVariance">J, the variance of the score.</param>
/// <param name="Information">The expected Hessian of the negative log likelihood.</param>
/// <param name="Products">Σ over the modes of e_t·e_{t−h}, with one row per lag and one column per time.</param>
/// <param name="Autocorrelations">The residual autocorrelations, with one row per mode.</param>
/// <param name="Peak">The highest spike in any mode's whitened periodogram.</param>
internal sealed record WhittleResiduals(
    Matrix ScoreVariance, Matrix Information, Matrix Products, Matrix Autocorrelations, SpectralPeak Peak)
{
    public const int Lags = 10;

    /// <summary>The modes are worked on in about this many groups, of no fewer than this many.</summary>
    private const int Groups = 24, FewestInGroup = 4;

    /// <summary>The residuals at a point of a parameter space, with the score for some of its coordinates.</summary>
    public static WhittleResiduals Of(ModeSeries data, ParameterSpace space, double[] point, int[] coordinates)
    {
        var spectra = NearbySpectra.Of(data, space, point, coordinates);
        var autocorrelations = new Matrix(data.Graph.Size, Lags);
        var groups = data.Active.Where(j => data.Partner(j) >= j).Chunk(Math.Max(FewestInGroup, data.Active.Length / Groups)).ToArray();

        // The groups are added in their order, so the sums do not depend on how many are worked on at once.
        var total = new ScoreSums(spectra, data.Series.Rows);
        var whiteners = Work.Map(Math.Min(Work.Threads, groups.Length), _ => new ModeWhitener(data, spectra));
        for (var first = 0; first < groups.Length; first += whiteners.Length)
        {
            var count = Math.Min(whiteners.Length, groups.Length - first);
            Work.For(count, i => Array.ForEach(groups[first + i], mode => whiteners[i].Add(mode, autocorrelations)));
            Array.ForEach(whiteners[..count], whitener => whitener.Sums.MoveTo(total));
            Work.Report("residuals", first + count, groups.Length);
        }
        var variance = CosineVariance.OfSums(total.Scores) + SlowJumps.MissedVariance(data, spectra.Fitted, total.Pulls);
        return new(variance, total.Information, total.Products, autocorrelations, total.Peak);
    }
}

/// <summary>A spike in a periodogram.</summary>
/// <param name="Height">Its height over the level around it.</param>
/// <param name="Period">Its period, in rows.</param>
internal readonly record struct SpectralPeak(double Height, double Period)
{
    public SpectralPeak OrHigher(SpectralPeak other) => (other.Height, other.Period).CompareTo((Height, Period)) > 0 ? other : this;
}

/// <summary>The fitted spectra, and those a small step up and down each coordinate, from which derivatives are taken.</summary>
internal sealed record NearbySpectra(ModeSpectra Fitted, (ModeSpectra Up, ModeSpectra Down)[] Moved)
{
    public const double Step = 1e-3;

    public static NearbySpectra Of(ModeSeries data, ParameterSpace space, double[] point, int[] coordinates)
    {
        ModeSpectra At(int coordinate, double step)
        {
            double[] moved = [.. point.Select((value, k) => k == coordinate ? value + step : value)];
            return new(data.Grid, data.Graph, space.At(moved) ?? space.At(point)!);
        }
        return new(At(0, 0), Array.ConvertAll(coordinates, k => (At(k, Step), At(k, -Step))));
    }
}

/// <summary>Running sums over the modes. Each matrix but <see cref="Products"/> has one row per coordinate.</summary>
internal sealed class ScoreSums(NearbySpectra spectra, int rows)
{
    /// <summary>The score's term at each time.</summary>
    public Matrix Scores { get; } = new(spectra.Moved.Length, rows);

    public Matrix Products { get; } = new(WhittleResiduals.Lags, rows);

    public Matrix Information { get; } = new(spectra.Moved.Length, spectra.Moved.Length);

    /// <summary>How far the variance of each kind of shock moves the score.</summary>
    public Matrix Pulls { get; } = new(spectra.Moved.Length, spectra.Fitted.Shocks.Length);

    public SpectralPeak Peak { get; set; }

    private Matrix[] All => [Scores, Products, Information, Pulls];

    /// <summary>Adds these to a total, and starts again from zero.</summary>
    public void MoveTo(ScoreSums total)
    {
        foreach (var (own, whole) in All.Zip(total.All))
        {
            Vectors.AddScaled(1, own.Data, whole.Data);
            Array.Clear(own.Data);
        }
        total.Peak = total.Peak.OrHigher(Peak);
    }
}
