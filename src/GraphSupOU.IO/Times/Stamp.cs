namespace GraphSupOU.IO;

/// <summary>A clock reading, with its offset from UTC or the short name of its zone if either was written.</summary>
internal readonly record struct Stamp(DateTime Clock, TimeSpan? Offset = null, string? ZoneName = null)
{
    /// <summary>Whether its year was written with two digits, so that its century is only a guess.</summary>
    public bool HasShortYear { get; init; }

    /// <summary>A stored time, which has an offset of zero if its kind is UTC.</summary>
    public static Stamp Of(DateTime time) =>
        new(DateTime.SpecifyKind(time, DateTimeKind.Unspecified), time.Kind == DateTimeKind.Utc ? TimeSpan.Zero : null);
}

/// <summary>The time that each row of a file gives.</summary>
/// <param name="Stamps">The times.</param>
/// <param name="Days">
/// If hours or periods were counted within a day, that day. The 25th hour of a day belongs to it, not to the next.
/// </param>
internal sealed record RowStamps(Stamp[] Stamps, DateTime[]? Days = null);
