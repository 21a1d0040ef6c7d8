namespace GraphSupOU.IO;

/// <summary>
/// Finds the columns that say something about the values, and are no nodes. The first rows and the headings suggest some, and all their
/// rows then decide. A table of plain numbers has none to suggest, and is not read for this.
/// </summary>
internal sealed class SideColumns
{
    /// <summary>In a table up to this wide, a column that is empty at first, or could number stations, is worth reading whole.</summary>
    private const int NarrowTable = 40;

    /// <summary>A quality code has no more values than this, and a column with more distinct numbers is one of values.</summary>
    public const int MostCodes = 20;

    private readonly ColumnHead[] heads, namedAlike;
    private readonly TimeLayout time;

    /// <param name="table">The table.</param>
    /// <param name="time">Its columns of the time.</param>
    /// <param name="heads">Its other columns.</param>
    /// <param name="isWanted">Whether the user asked for a column as values.</param>
    public SideColumns(Table table, TimeLayout time, ColumnHead[] heads, Func<ColumnHead, bool> isWanted)
    {
        (this.heads, this.time) = (heads, time);
        namedAlike = HeadingHints.NamedAlike(Array.FindAll(heads, column => column.Kind is ColumnKind.Number or ColumnKind.Empty));

        // Two columns are a place only if there is a third for them to place.
        var pair = Coordinates.ColumnsAmong(heads.Length > 2 ? [.. heads.Except(namedAlike)] : []);
        var repeatsAtFirst = TimesOf(time.Columns)?.OftenRepeats == true;
        ColumnHead[] suspects =
            [.. heads.Where(column => !isWanted(column) && (pair.Contains(column) || IsSuspect(column, repeatsAtFirst)))];
        if (suspects is [])
            return;
        var whole = table.Whole([.. time.Columns, .. suspects]);
        Times = TimesOf(whole[..time.Fields.Length]);
        var read = whole[time.Fields.Length..];
        var places = read.Where(column => pair.Any(head => head.Index == column.Index) && IsLabel(column)).ToArray();
        var arePlaces = places.Length == 2 && places.Any(column => column.Numbers.Any(number => number != 0));
        All =
        [
            .. from each in read.Index()
               let role = arePlaces && places.Contains(each.Item) ? SideRole.Coordinate : RoleOf(suspects[each.Index], each.Item)
               where role is not null
               select new SideColumn(each.Item, role),
        ];
        Places = arePlaces ? [.. pair.Select(head => Find(head)!)] : [];
    }

    public SideColumn[] All { get; } = [];

    /// <summary>The columns of longitude and latitude, or of x and y; or none.</summary>
    public SideColumn[] Places { get; } = [];

    /// <summary>The rows by their time, or null if there are no times or nothing was read.</summary>
    public Grouping? Times { get; }

    public SideColumn? Find(ColumnHead column) => All.FirstOrDefault(side => side.Column.Index == column.Index);

    private static Grouping? TimesOf(ColumnHead[] columns) =>
        columns is [] ? null : columns.Select(column => Grouping.Of(column.Cells.Texts)).Aggregate((all, next) => all.And(next));

    private bool IsSuspect(ColumnHead head, bool timesRepeat) =>
        head.Kind is not (ColumnKind.Number or ColumnKind.Empty)
        || (!namedAlike.Contains(head) && (HeadingHints.HasAny(head) || IsCounter(head) || IsDirection(head)))
        || (HeadingHints.IsDirection(head) && namedAlike.Count(HeadingHints.IsDirection) == 1)
        || (heads.Length <= NarrowTable && time.Fields.Length > 0 && head.Kind == ColumnKind.Empty)
        || (head.IsWhole && (timesRepeat || !head.Varies) && (IsSpelledAsIdentifier(head) || MayNumberStations(head)));

    private SideRole? RoleOf(ColumnHead head, ColumnHead column)
    {
        var distinct = column.Numbers.Distinct().Take(MostCodes + 1).Count();
        var isHinted = !namedAlike.Contains(head) && HeadingHints.HasAny(head);
        if (column.Kind == ColumnKind.Empty)
            return isHinted ? SideRole.Text : null;

        // A gauge may start with months of 'Ice', and a column with one number in it is one of values with faults.
        var holdsValues = head.IsText || isHinted ? distinct > MostCodes && 10 * column.Numbers.Length > column.Texts.Length : distinct > 0;
        if (column.Kind != ColumnKind.Number && !holdsValues)
            return HeadingHints.IsZone(head) ? SideRole.Zone : HeadingHints.IsCode(head) ? SideRole.QualityCode : SideRole.Text;
        if (namedAlike.Contains(head))
            return HeadingHints.IsDirection(head) && IsDirection(column) ? SideRole.Direction : null;
        var isIdentifier = HeadingHints.IsIdentifier(head) || IsSpelledAsIdentifier(column)
            || (Times?.OftenRepeats == true && MayNumberStations(column));
        return HeadingHints.IsCode(head) && IsCode(head, column, distinct) ? SideRole.QualityCode
            : IsCounter(column) ? SideRole.Counter
            : isIdentifier && column.IsWhole && IsLabel(column) ? SideRole.Identifier
            : HeadingHints.IsHeight(head) && IsLabel(column) && column.Numbers.Any(number => number != 0) ? SideRole.Coordinate
            : IsDirection(column) ? SideRole.Direction
            : null;
    }

    /// <summary>
    /// Whether a column could label the rows: it is constant, each of its values has one long block, or it and the times both repeat.
    /// </summary>
    private bool IsLabel(ColumnHead column)
    {
        var cells = Grouping.Of(column.Numbers);
        var changes = Changes(column.Numbers);
        return column.Kind == ColumnKind.Number
            && (cells.Count == 1
                || (Times?.OftenRepeats == true ? 2 * cells.Count <= cells.OfRow.Length
                    : changes == cells.Count - 1 && Counting.FewestRows * cells.Count <= cells.OfRow.Length && column.Numbers.Min() != 0));
    }

    /// <summary>
    /// Whether whole numbers are written as no measurement is: with a zero in front, before the time, or in six digits or more
    /// that dwarf every other column.
    /// </summary>
    private bool IsSpelledAsIdentifier(ColumnHead column)
    {
        var others = heads.Where(other => other.Index != column.Index && other.Kind == ColumnKind.Number);
        var first = time.Fields.Length == 0 ? 0 : time.Columns.Min(each => each.Index);
        return column.Numbers is [> 0 and var number, ..]
            && (column.Texts[0] is ['0', >= '0' and <= '9', ..]
                || (column.Index < first && others.Any(other => other.Index > first))
                || (number >= 1e5 && number % 1000 != 0 && others.Any()
                    && others.SelectMany(other => other.Numbers).All(value => 100 * Math.Abs(value) < number)));
    }

    private bool MayNumberStations(ColumnHead column) => heads.Length <= NarrowTable && column.Numbers.All(number => number >= 100);

    /// <summary>
    /// A few whole numbers that seldom change, or very few under a heading that leaves no doubt. Or a column under the heading of another
    /// with a word such as QC added, whatever it holds.
    /// </summary>
    private bool IsCode(ColumnHead head, ColumnHead column, int distinct)
    {
        var isFew = column.IsWhole && distinct <= MostCodes;
        var words = Cells.Words(head.Heading);
        bool Extends(ColumnHead other) =>
            other != head && other.Heading != "" && head.Heading.Contains(other.Heading, StringComparison.Ordinal);
        return words is ["q", ..] ? isFew && heads.Any(Extends)
            : (isFew && (2 * Changes(column.Numbers) < column.Numbers.Length
                || (distinct <= 5 && words.Intersect(["quality", "flag", "valid", "validity"]).Any())))
                || (words is [_, .., "qc" or "flag" or "quality"] && heads.Any(Extends));
    }

    /// <summary>
    /// Whether it goes up by one on nearly every row, and is headed as a counter or stands before the time. A logger's count jumps where
    /// rows are absent, and may start again.
    /// </summary>
    private bool IsCounter(ColumnHead column) =>
        time.Fields.Length > 0
        && column.IsWhole
        && column.Numbers.Length >= Counting.FewestRows
        && (HeadingHints.IsCounter(column) || time.Columns.All(part => part.Index > column.Index))
        && Moves(column.Numbers).Count(move => move == 1) >= 0.97 * (column.Numbers.Length - 1);

    /// <summary>
    /// Degrees that go round the compass under a heading that says so, or that leap between 360 and 0 as an angle does. A wind farm leaps
    /// between nothing and its capacity too, but rests at both.
    /// </summary>
    private static bool IsDirection(ColumnHead column)
    {
        double[] degrees = [.. column.Numbers.Where(number => number is > -9 and < 900)];
        if (column.Kind != ColumnKind.Number || degrees.Length < Math.Max(Counting.FewestRows, column.Numbers.Length / 2))
            return false;
        var (least, most) = (degrees.Min(), degrees.Max());
        if (least < 0 || most is < 90 or > 360)
            return false;
        if (HeadingHints.IsDirection(column))
            return (least <= 30 && most >= 330) || column.Key.Contains("direction") || column.Key.Contains("winddir");
        double[] sizes = [.. Moves(degrees).Select(Math.Abs)];
        return most >= 355
            && 20 * Math.Max(degrees.Count(least), degrees.Count(most)) < degrees.Length
            && sizes.Sum(size => Math.Min(size, 360 - size)) < 0.6 * sizes.Sum();
    }

    private static IEnumerable<double> Moves(double[] numbers) => numbers.Zip(numbers.Skip(1), (one, next) => next - one);

    private static int Changes(double[] numbers) => Moves(numbers).Count(move => move != 0);
}
