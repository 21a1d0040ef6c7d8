namespace GraphSupOU.Functional;

/// <summary>
/// The part of the score's variance that no estimate from one path can see. A rare jump that fades slowly moves the score in every mode
/// at once and for longer than any bandwidth, and most paths hold none. Its fourth-cumulant term is therefore taken from the fitted model.
/// </summary>
internal static class SlowJumps
{
    /// <summary>
    /// The jumps of rate θ add S to the score between them, and there are about ϱ·π(θ)·(NΔ + 1/θ) of them, so they add S·Sᵀ over that
    /// number to its variance. Cosines up to frequency B catch the share atan(b)/b of it, with b = B/(2θΔ); this is the rest.
    /// </summary>
    /// <param name="data">The modes.</param>
    /// <param name="fitted">The fitted spectra.</param>
    /// <param name="pulls">S, with one row per coordinate and one column per rate.</param>
    public static Matrix MissedVariance(ModeSeries data, ModeSpectra fitted, Matrix pulls)
    {
        var (rows, shocks) = (data.Series.Rows, fitted.Shocks);
        var sparsity = Sparsity(data, fitted.Noise, shocks);
        var band = Math.PI * CosineVariance.Degrees(rows) / rows;
        var scales = Array.ConvertAll(shocks, shock =>
        {
            var b = band / (2 * shock.Decay);
            return Math.Sqrt(sparsity * (1 - Math.Atan(b) / b) / (shock.Probability * (rows + 1 / shock.Decay)));
        });
        return MatrixProduct.Gram(
            Matrix.Create(pulls.Rows, pulls.Columns, (k, i) => double.IsFinite(scales[i]) ? pulls[k, i] * scales[i] : 0).View
        );
    }

    /// <summary>
    /// 1/(ϱΔ) for jumps of equal size, and 0 for Gaussian shocks: the fourth cumulant of the modes' changes from row to row, averaged
    /// over all pairs of modes, over what one jump a row would give. Changes ten rows apart supply the Gaussian part that is subtracted.
    /// </summary>
    private static double Sparsity(ModeSeries data, double noise, (double Decay, double Probability)[] shocks)
    {
        const int Apart = 10;
        var count = data.Series.Rows - 1;
        double[] change = new double[count],
            energy = new double[count],
            overlap = new double[count - Apart];
        var signal = 0.0;
        foreach (var mode in data.Active)
        {
            TensorPrimitives.Subtract<double>(data.Values.RowSpan(mode)[1..], data.Values.RowSpan(mode)[..^1], change);
            var variance = Math.Max(Vectors.Dot(change, change) / count, 1e-300);
            signal += Math.Max(1 - 2 * noise * data.Graph.Modes!.NoiseGain(mode) / variance, 0);
            Vectors.Scale(1 / Math.Sqrt(variance), change);
            TensorPrimitives.MultiplyAdd<double>(change, change, energy, energy);
            TensorPrimitives.MultiplyAdd<double>(change.AsSpan(Apart), change.AsSpan(0, count - Apart), overlap, overlap);
        }

        // Gaussian noise adds to the variance of the changes and not to their cumulant, so that is taken over the process' own share.
        var modes = (double)data.Active.Length;
        var excess = Vectors.Dot(energy, energy) / count - 2 * Vectors.Dot(overlap, overlap) / overlap.Length - modes * modes;
        var cumulant = signal > 0 ? excess / (signal * signal) : 0;
        var second = shocks.Sum(shock => shock.Probability * Vectors.OneMinusExp(shock.Decay) / shock.Decay);
        var fourth = shocks.Sum(shock =>
            shock.Probability * (Vectors.OneMinusExp(4 * shock.Decay) + Math.Pow(Vectors.OneMinusExp(shock.Decay), 4)) / (4 * shock.Decay)
        );
        return Math.Max(cumulant, 0) * second * second / fourth;
    }
}
