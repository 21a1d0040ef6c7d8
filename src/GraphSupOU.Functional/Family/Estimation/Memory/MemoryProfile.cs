namespace GraphSupOU.Functional;

/// <summary>
/// The memory parameter d at one time scale. It is 0 for short memory, up to 0.5 for long memory, and 1 for a random walk.
/// </summary>
/// <param name="Frequencies">The bandwidth: how many of the slowest Fourier frequencies were used.</param>
/// <param name="Scale">The period of the fastest of them, in rows. The estimate rests on variation that is slower than this.</param>
/// <param name="D">The estimate.</param>
/// <param name="Interval">Its interval.</param>
public sealed record MemoryEstimate(int Frequencies, double Scale, double D, Interval Interval);

/// <summary>Whether a few shifts in level, and not long memory, account for the slow variation.</summary>
/// <param name="PValue">
/// Of Qu's (2011) test, one-sided: small if the spectrum bends upwards at its slowest end, as shifts make it do.
/// </param>
/// <param name="RemainingD">If that is below 0.05, the estimate of d once up to five shifts are removed from each node.</param>
public sealed record LevelShiftTest(double PValue, double? RemainingD)
{
    /// <summary>Below this, no memory is left to explain.</summary>
    private const double NoMemory = 0.05;

    /// <summary>Whether the test rejects, and removing the shifts leaves no memory.</summary>
    public bool ExplainsMemory => RemainingD < NoMemory;
}

/// <summary>The nodes' spectrum in one band of frequencies.</summary>
/// <param name="Period">The band's middle period, in rows.</param>
/// <param name="Power">The mean over the band and the nodes of the periodogram, each over its node's variance.</param>
internal sealed record SpectrumBand(double Period, double Power);

/// <summary>The memory of a series as its slow variation shows it, with no model.</summary>
public sealed record MemoryProfile
{
    internal MemoryProfile(TimeSeries series) => Series = series;

    /// <summary>
    /// One d for all nodes at each bandwidth, from the slowest scale to the fastest. Long memory keeps d up at the slowest.
    /// </summary>
    public ValueList<MemoryEstimate> Pooled { get; internal init; } = [];

    /// <summary>The names of the nodes.</summary>
    public ValueList<string> Nodes => Series.Nodes;

    /// <summary>The same estimates for each node alone.</summary>
    public ValueList<ValueList<MemoryEstimate>> ByNode { get; internal init; } = [];

    /// <summary>The same estimates for the total of the nodes.</summary>
    public ValueList<MemoryEstimate> OfTotal { get; internal init; } = [];

    /// <summary>Whether a straight line accounts for the slow variation: it is more than chance, and no memory shows without it.</summary>
    internal bool IsExplainedByTrend { get; init; }

    /// <summary>The test for level shifts.</summary>
    public LevelShiftTest LevelShifts { get; internal init; } = new(1, null);

    /// <summary>The spectrum, from the slowest band to the fastest.</summary>
    internal ValueList<SpectrumBand> Spectrum { get; init; } = [];

    /// <summary>Is the memory long, by d alone?</summary>
    public Finding Finding => MemoryFinding.Of(this, null);

    /// <summary>The series that it is for. Any trend that was removed from that was put back first.</summary>
    internal TimeSeries Series { get; }

    /// <summary>The nodes' mean variance.</summary>
    internal double Variance { get; init; }

    /// <summary>The estimate from N^0.35 frequencies.</summary>
    internal MemoryEstimate Slowest => Pooled[0];

    /// <summary>The estimate from N^0.5 frequencies.</summary>
    internal MemoryEstimate Middle => Pooled[Pooled.Count / 2];
}
