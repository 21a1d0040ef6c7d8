namespace GraphSupOU.Functional;

/// <summary>A regression's coefficients as the effects and curves that a reader can use.</summary>
internal static class ResponseTables
{
    private const int CurvePoints = 25;

    public static ValueList<Response> Of(ValueList<Term> terms, PooledCoefficients coefficients, Func<Term, double> medianOf) =>
        [.. terms.Select((term, index) => Of(term, terms.Take(index).Sum(earlier => earlier.Columns), coefficients, medianOf))];

    private static Response Of(Term term, int firstColumn, PooledCoefficients coefficients, Func<Term, double> medianOf)
    {
        // The effect of a change from one value to another, at one shift or at all of them.
        Effect Change(string name, double to, double from, int? shift = null)
        {
            var weights = new double[coefficients.ByNode.Columns];
            foreach (var (index, _) in term.Shifts.Index().Where(each => each.Item == (shift ?? each.Item)))
                TensorPrimitives.Subtract<double>(
                    term.Basis(to),
                    term.Basis(from),
                    weights.AsSpan(firstColumn + index * term.Width, term.Width)
                );
            return coefficients.Effect(name, weights);
        }

        if (term.Kind == TermKind.Weekday)
            return new(
                term.Name,
                [
                    .. Enumerable
                        .Range(1, 6)
                        .Select(day => Change($"{(DayOfWeek)((day + 1) % 7)} less Monday", day, 0))
                        .Where(effect => effect.Value != 0),
                ],
                [],
                []
            );
        if (term.Kind == TermKind.Holidays)
            return new(term.Name, [Change("holiday", 1, 0)], [], []);
        var (median, origin) = (medianOf(term), term.Knots[0]);
        var at = Vectors.Create(CurvePoints, k => double.Lerp(term.Range.Lower, term.Range.Upper, k / (CurvePoints - 1.0)));
        var byShift = term
            .Shifts.Where(_ => term.Shifts.Count > 1)
            .Select(shift => Change(Invariant($"slope at shift {shift}"), origin + 1, origin, shift));
        return new(
            term.Name,
            term.Width > 1 ? [] : [Change("slope", origin + 1, origin), .. byShift],
            new(at),
            [.. at.Select(value => Change(Wording.Number(value), value, median))]
        );
    }
}
