namespace GraphSupOU.Functional;

/// <summary>How well a node is estimated when it is left out and taken for a site.</summary>
/// <param name="Node">Its name.</param>
/// <param name="Rmse">The root mean squared error of its values.</param>
/// <param name="NearestRmse">The same if the nearest node stands in for it.</param>
/// <param name="Coverage">The share of its values inside their 95% intervals.</param>
/// <param name="Mean">Its long-term mean.</param>
/// <param name="Estimate">The estimate of that.</param>
public sealed record SiteScore(string Node, double Rmse, double NearestRmse, double Coverage, double Mean, SiteMean Estimate)
{
    /// <summary>The score of a node, from a whole fit without it. Only the values that it really had count.</summary>
    /// <param name="node">The node.</param>
    /// <param name="kriging">The fit with it.</param>
    /// <param name="scale">The scale of the errors.</param>
    /// <param name="values">Some rows of all nodes, with the gaps drawn.</param>
    /// <param name="scaled">The same on that scale.</param>
    /// <param name="seen">The node's own values there, with its gaps.</param>
    internal static SiteScore Of(int node, Kriging kriging, SiteScale scale, Matrix values, Matrix scaled, double[] seen)
    {
        var rest = Kriging.Fit(kriging.Places, [.. kriging.Usable.Where(other => other != node)], scaled);
        var (errors, near) = (SiteErrors.Of(rest, values, scale), rest.At(kriging.Places[node]));
        var estimates = near.Estimate(values);
        var (lower, upper) = (errors.Quantile(estimates, near, -SiteErrors.Score95), errors.Quantile(estimates, near, SiteErrors.Score95));
        double MeanOf(Func<int, double> score) =>
            Vectors.MeanOfPresent(Vectors.Create(seen.Length, t => double.IsNaN(seen[t]) ? double.NaN : score(t)));
        return new(
            kriging.Places[node].Node,
            Math.Sqrt(MeanOf(t => Math.Pow(seen[t] - estimates[t], 2))),
            Math.Sqrt(MeanOf(t => Math.Pow(seen[t] - values[near.Nodes[0], t], 2))),
            MeanOf(t => lower[t] <= seen[t] && seen[t] <= upper[t] ? 1 : 0),
            Vectors.Mean(values.RowSpan(node)),
            SiteMean.Of(kriging.Places[node], Vectors.Mean(estimates), near, errors)
        );
    }
}

/// <summary>The long-term mean at a place with no data.</summary>
/// <param name="Site">The place.</param>
/// <param name="Value">The estimate.</param>
/// <param name="Interval">Its 95% interval.</param>
public sealed record SiteMean(Site Site, double Value, Interval Interval)
{
    internal static SiteMean Of(Site site, double estimate, Neighbourhood near, SiteErrors errors)
    {
        var miss = SiteErrors.Score95 * errors.Level * near.LevelDoubt;
        return new(site, estimate, new(errors.Scale.Moved(estimate, -miss), errors.Scale.Moved(estimate, miss)));
    }
}
