namespace GraphSupOU.Functional;

/// <summary>Ways out of <c>Fin</c>.</summary>
public static class ResultExtensions
{
    /// <summary>The value, or a <see cref="SupOUException"/> that lists the errors.</summary>
    public static T OrThrow<T>(this Fin<T> result) => result.IsSucc ? (T)result : throw new SupOUException(result.Errors());

    /// <summary>The errors of a failure, one by one. A success has none.</summary>
    public static ValueList<CodedError> Errors<T>(this Fin<T> result) => result.IsSucc ? [] : [.. Flatten((Error)result)];

    /// <summary>All the values, or all the errors.</summary>
    internal static Fin<ValueList<T>> Collect<T>(this IEnumerable<Fin<T>> results)
    {
        var all = results.ToArray();
        var errors = all.SelectMany(result => result.Errors()).Distinct().ToArray();
        return errors.Length > 0 ? Combine(errors) : all.Select(result => (T)result).ToValueList();
    }

    /// <summary>Rewrites each error, usually to add the file or step in which it arose.</summary>
    internal static Fin<T> Explain<T>(this Fin<T> result, Func<string, string> rewrite) =>
        result.IsSucc ? result : Combine([.. result.Errors().Select(error => new CodedError(error.Code, rewrite(error.Message)))]);

    internal static Error? FirstError<T>(this Fin<T> result) => result.IsSucc ? null : result.Errors()[0];

    /// <summary>The errors among some checks as one, or null if there are none.</summary>
    internal static Error? Together(IEnumerable<Error?> checks) =>
        checks.OfType<Error>().ToArray() is [_, ..] errors ? Combine(errors) : null;

    internal static Error Combine(IReadOnlyList<Error> errors) => errors.Count == 1 ? errors[0] : Error.Many(errors.ToArray());

    private static IEnumerable<CodedError> Flatten(Error error) =>
        error switch
        {
            CodedError coded => [coded],
            ManyErrors many => many.Errors.AsEnumerable().SelectMany(Flatten),
            _ => [new CodedError("error", error.Message)],
        };
}
