namespace GraphSupOU.Functional;

/// <summary>New arrays. The system's cost of handing over fresh memory can exceed that of the arithmetic done in it.</summary>
internal static class FreshArrays
{
    private const int SmallPage = 4096, Part = 1 << 20;

    /// <summary>What the program that owns the process does to each new array. The library itself does nothing.</summary>
    public static Action<double[]>? Prepare { get; set; }

    /// <summary>An array whose entries are arbitrary.</summary>
    public static double[] Unset(int length)
    {
        var array = GC.AllocateUninitializedArray<double>(length);
        Prepare?.Invoke(array);
        return array;
    }

    /// <summary>
    /// Zeros that have been written. Fresh memory is lent as one shared page of zeros, and a sum that reads it before it writes makes
    /// every core stop for each page.
    /// </summary>
    public static double[] Zeros(int length)
    {
        if (length < SmallPage)
            return new double[length];
        var zeros = Unset(length);
        Array.Clear(zeros);
        return zeros;
    }

    /// <summary>A copy. The cores share a large one, and so share the wait for its memory.</summary>
    public static double[] Copy(double[] values)
    {
        var copy = Unset(values.Length);
        Work.For((copy.Length - 1) / Part + 1, k => Array.Copy(values, k * Part, copy, k * Part, Math.Min(Part, copy.Length - k * Part)));
        return copy;
    }
}
