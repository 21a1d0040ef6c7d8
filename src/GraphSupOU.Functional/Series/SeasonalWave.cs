namespace GraphSupOU.Functional;

/// <summary>One sine wave of a season.</summary>
/// <param name="Frequency">Its cycles per row.</param>
/// <param name="Period">The length of the season, in rows, which is a whole number of its cycles.</param>
internal readonly record struct SeasonalWave(double Frequency, double Period);
