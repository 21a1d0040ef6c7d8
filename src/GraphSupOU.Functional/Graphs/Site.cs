namespace GraphSupOU.Functional;

/// <summary>Where a node lies: on the globe, or in a plane.</summary>
/// <param name="Node">The node's name.</param>
/// <param name="X">The longitude in degrees, or the first planar coordinate.</param>
/// <param name="Y">The latitude in degrees, or the second planar coordinate.</param>
/// <param name="IsGeographic">Whether distances are great-circle kilometres, not Euclidean.</param>
public sealed record Site(string Node, double X, double Y, bool IsGeographic = false)
{
    private const double EarthRadiusKm = 6371.0088;

    /// <summary>A place on the globe, in degrees.</summary>
    public static Site OnEarth(string node, double latitude, double longitude) => new(node, longitude, latitude, true);

    internal double DistanceTo(Site other)
    {
        if (!IsGeographic)
            return double.Hypot(X - other.X, Y - other.Y);
        double north = double.SinPi((Y - other.Y) / 360),
            east = double.SinPi((X - other.X) / 360);
        var haversine = north * north + double.CosPi(Y / 180) * double.CosPi(other.Y / 180) * east * east;
        return 2 * EarthRadiusKm * Math.Asin(Math.Sqrt(Math.Min(haversine, 1)));
    }

    internal static Error? Validate(ValueList<Site> sites) =>
        NodeNames.Validate([.. sites.Select(site => site.Node)])
        ?? Check.That(
            sites.All(site => site.IsGeographic == sites[0].IsGeographic),
            $"Some sites are on the globe and some in a plane. Use one kind."
        )
        ?? (
            sites.FirstOrDefault(site =>
                !double.IsFinite(site.X + site.Y) || site.IsGeographic && (Math.Abs(site.Y) > 90 || Math.Abs(site.X) > 360)
            )
                is { } wrong
                ? new CodedError(
                    "invalid-coordinates",
                    Invariant(
                        $"Node '{wrong.Node}' lies at x or longitude {wrong.X}, y or latitude {wrong.Y}, which is no place. Correct it."
                    )
                )
                : null
        );
}
