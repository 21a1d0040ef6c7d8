namespace GraphSupOU.Functional;

/// <summary>An expected failure, as a value. Its message names the place, the cause and the fix.</summary>
/// <param name="Id">A stable code in words, such as <c>singular-covariance</c>.</param>
/// <param name="Message">What went wrong and what to do about it.</param>
public sealed record CodedError(string Id, string Message) : Expected(Message, 0)
{
    /// <inheritdoc/>
    public override string ToString() => $"{Id}: {Message}";

    /// <summary>An argument outside the range on which a function is defined.</summary>
    internal static Error Invalid(string message) => new CodedError("invalid-argument", message);
}

/// <summary>What <c>OrThrow</c> throws for a failure.</summary>
public sealed class SupOUException : Exception
{
    internal SupOUException(ValueList<CodedError> errors)
        : base(string.Join(Environment.NewLine, errors.Select(error => error.Message))) => Errors = errors;

    /// <summary>Every error behind the failure.</summary>
    public ValueList<CodedError> Errors { get; }
}
