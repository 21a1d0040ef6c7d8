namespace GraphSupOU.Functional;

/// <summary>Which eigenvalue of R̂(h) stands for it.</summary>
public enum EigenvalueRule
{
    /// <summary>The largest real eigenvalue, which the paper's results use.</summary>
    LargestReal,

    /// <summary>The largest modulus, which the paper's text describes.</summary>
    Modulus,
}

/// <summary>One eigenvalue of R̂(h) for each lag: the curve that the two-step estimator fits.</summary>
public sealed record SpectralRadii
{
    internal SpectralRadii(ScaledAutocovariances source, EigenvalueRule rule)
    {
        Func<Matrix, double> leading = rule == EigenvalueRule.Modulus ? LeadingEigenvalue.Modulus : LeadingEigenvalue.LargestReal;
        (Source, Rule, Values) = (source, rule, new(Work.Map(source.Lags, h => leading(source.Whitened[h]), "eigenvalues")));
    }

    /// <summary>The value at lags 1, 2, …. It is NaN at a lag with no real eigenvalue, and the loss leaves that lag out.</summary>
    public ValueList<double> Values { get; }

    /// <summary>Which eigenvalue was taken.</summary>
    public EigenvalueRule Rule { get; }

    /// <summary>The series from which they came, or null if they are a model's exact ones.</summary>
    public TimeSeries? Series => Source.Series;

    internal ScaledAutocovariances Source { get; }
}
