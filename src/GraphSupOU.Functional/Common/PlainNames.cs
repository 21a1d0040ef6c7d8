using System.Text.RegularExpressions;

namespace GraphSupOU.Functional;

/// <summary>
/// The names of estimators, families and baselines as they stand in a sentence. Files and tables keep the names themselves.
/// </summary>
internal static partial class PlainNames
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
            "exponentials" => "several rates",
            "pairs" => "several rates, each with its own network effect",
            "auto" => "the rates that fit best",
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
                _ => OfVariant(name) ?? $"'{name}'",
            },
        };

    /// <summary>The same for a label, which needs no quotes.</summary>
    public static string Label(string name) => Of(name).Replace("'" + name + "'", name, StringComparison.Ordinal);

    /// <summary>The same at the start of a sentence.</summary>
    public static string Leading(string name)
    {
        var words = Of(name);
        return char.ToUpperInvariant(words[0]) + words[1..];
    }

    /// <summary>
    /// A warning with the fits that raised it, which lead it, in words. Where there is only one fit, its estimator's name is left out.
    /// </summary>
    public static string InWarning(string message, bool hasOneFit) =>
        string.Join(
            ": ",
            from part in message.Split(": ")
            let isEstimator = Variant().Match(part).Groups["estimator"].Value == part
            where !(isEstimator && hasOneFit)
            select ListOfNames().IsMatch(part) ? Word().Replace(part, name => OfVariant(name.Value) ?? name.Value) : part
        );

    /// <summary>
    /// A name that a step made from its estimator's, with a count, a family or a last number; or null. That number is usually the lags,
    /// but may be the user's own, and so is only repeated.
    /// </summary>
    private static string? OfVariant(string name)
    {
        var parts = Variant().Match(name).Groups;
        string Part(string key, Func<string, string> words) => parts[key].Success ? words(parts[key].Value) : "";
        return parts[0].Success
            ? Part("estimator", Of) + Part("number", number => $" (number {number})")
                + Part("family", family => $" with {Of(family)}") + Part("lags", lags => $" ({lags})")
            : null;
    }

    [GeneratedRegex(
        @"^(?<estimator>whittle|gmm|two-step)(?<number>\d+)?(-(?<family>gamma(-rate|-plus-ou)?|ou|exponentials|pairs|free|auto))?(-(?<lags>\d+))?$"
    )]
    private static partial Regex Variant();

    [GeneratedRegex(@"^[\w.-]+(, [\w.-]+)*( and \d+ more)?$")]
    private static partial Regex ListOfNames();

    [GeneratedRegex(@"[\w.-]+")]
    private static partial Regex Word();
}
