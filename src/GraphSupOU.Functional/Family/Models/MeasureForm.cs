namespace GraphSupOU.Functional;

/// <summary>What a key of a measure holds.</summary>
internal enum MeasureKeyKind
{
    Number,
    Numbers,

    /// <summary>A list of records, each with the numbers that <see cref="MeasureKey.Keys"/> names.</summary>
    Records,

    /// <summary>A list of whole measures.</summary>
    Measures,
}

/// <summary>One key of a measure, as pipeline files, results and saved models spell it.</summary>
/// <param name="Name">The key.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="Help">Its meaning, as the end of a sentence.</param>
internal sealed record MeasureKey(string Name, MeasureKeyKind Kind, string Help)
{
    /// <summary>The number that a pipeline file may leave out.</summary>
    public double? Default { get; init; }

    /// <summary>Whether the number may be infinite, which is saved as null.</summary>
    public bool MayBeInfinite { get; init; }

    public ValueList<MeasureKey> Keys { get; init; } = [];
}

/// <summary>The values of a measure's keys.</summary>
internal sealed class MeasureValues : Dictionary<string, object>
{
    public double Number(string key) => (double)this[key];

    public ValueList<double> Numbers(string key) => (ValueList<double>)this[key];

    public ValueList<MeasureValues> Records(string key) => (ValueList<MeasureValues>)this[key];

    public ValueList<MixingMeasure> Measures(string key) => (ValueList<MixingMeasure>)this[key];
}

/// <summary>How one kind of mixing measure is written down, from which every file format takes its spelling.</summary>
/// <param name="Word">The value of its key <c>family</c>.</param>
/// <param name="Keys">Its other keys.</param>
/// <param name="Create">The measure for values of those keys.</param>
internal sealed record MeasureForm(string Word, ValueList<MeasureKey> Keys, Func<MeasureValues, Fin<MixingMeasure>> Create)
{
    /// <summary>Whether only a program can make such a measure, so that it is saved but never written in a pipeline file.</summary>
    public bool IsOnlySaved { get; init; }
}
