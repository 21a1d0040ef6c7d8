using System.Numerics;

namespace GraphSupOU.Functional;

/// <summary>
/// A mode as a rough search sees it. On a large graph it stands for several with nearly the same eigenvalue, and so the same spectrum.
/// </summary>
/// <param name="Eigenvalue">Their mean eigenvalue.</param>
/// <param name="Periodogram">The mean of their periodograms, each over its own size.</param>
/// <param name="NoiseGain">What noise of unit variance adds to that.</param>
/// <param name="Share">Their share of all the modes.</param>
internal sealed record ModeGroup(Complex Eigenvalue, double[] Periodogram, double NoiseGain, double Share)
{
    /// <summary>With this many groups, those of a large graph each span about 0.02 of the eigenvalues' range of 2.</summary>
    private const int MostGroups = 96;

    public static ModeGroup[] Of(ModeSeries data)
    {
        var count = data.Active.Length;
        if (count <= 2 * MostGroups || !data.Graph.Modes!.AreReal)
            return Array.ConvertAll(data.Active, j => new ModeGroup(
                data.Eigenvalues[j],
                data.Periodograms[j],
                data.NoiseGains[j],
                1.0 / count
            ));

        // The variance of the changes is a size that even long memory leaves precise.
        var versines = data.Grid.Versines[..data.Grid.Frequencies.Length];
        ModeGroup Pool(int[] modes)
        {
            var (periodogram, gain) = (new double[versines.Length], 0.0);
            foreach (var j in modes)
            {
                var weight = 1 / Vectors.Dot(data.Periodograms[j], versines) / modes.Length;
                Vectors.AddScaled(weight, data.Periodograms[j], periodogram);
                gain += weight * data.NoiseGains[j];
            }
            return new(modes.Average(j => data.Eigenvalues[j].Real), periodogram, gain, (double)modes.Length / count);
        }

        return
        [
            .. data.Active.OrderBy(j => data.Eigenvalues[j].Real)
                .GroupBy(j => Math.Floor((data.Eigenvalues[j].Real + 1) * MostGroups / 2))
                .Select(alike => Pool([.. alike])),
        ];
    }
}
