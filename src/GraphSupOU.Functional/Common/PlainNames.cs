namespace GraphSupOU.Functional;

/// <summary>
/// The names of estimators, families and baselines as they stand in a sentence. Files and tables keep the names themselves.
/// </summary>
internal static class PlainNames
{
    /// <summary>A built-in name in words, or the user's own in quotes.</summary>
    public static string Of(string name) =>
        name switch
        {
            "whittle" => "the fit to the spectrum",
            "gmm" => "the fit to the moments",
            "two-step" or "minimise-loss" => "the paper's fit",
            "gamma" => "Gamma rates",
            "gamma-rate" => "Gamma rates on a fitted scale",
            "gamma-plus-ou" => "Gamma rates plus one quick rate",
            "ou" => "one rate",
            "free" => "free rates",
            "ar" => "an autoregression",
            "gnar" => "a network autoregression",
            "var" => "a vector autoregression",
            "har" => "an autoregression on running means",
            "mean" => "the mean",
            "persistence" => "the last value",
            "seasonal" => "the value one season earlier",
            _ => name.Split('-') switch
            {
                ["exponentials", var count] when int.TryParse(count, out _) => $"{count} rates",
                ["pairs", var count] when int.TryParse(count, out _) => $"{count} rates, each with its own network effect",
                _ => $"'{name}'",
            },
        };

    /// <summary>The same for a label, which needs no quotes.</summary>
    public static string Label(string name) => Of(name).Trim('\'');

    /// <summary>The same at the start of a sentence.</summary>
    public static string Leading(string name)
    {
        var words = Of(name);
        return char.ToUpperInvariant(words[0]) + words[1..];
    }

    /// <summary>A warning without the name of the estimator that raised it.</summary>
    public static string Unattributed(string message) =>
        string.Join(": ", message.Split(": ").Where(part => part is not ("whittle" or "gmm" or "two-step" or "minimise-loss")));
}
