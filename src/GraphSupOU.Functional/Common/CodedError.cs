namespace GraphSupOU.Functional;

/// <summary>An expected failure, as a value. Its message names the place, the cause and the fix.</summary>
public sealed record CodedError : Expected
{
    /// <summary>An error with a code and a message that says what went wrong and what to do about it.</summary>
    public CodedError(string code, string message)
        : base(message, 0) => Code = code;

    /// <summary>
    /// A stable code in words, such as <c>singular-covariance</c>. It hides LanguageExt's numeric code, which is always 0.
    /// </summary>
    public new string Code { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Code}: {Message}";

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

    internal static SupOUException SolveFailed() =>
        new([new("solve-failed", "A system of equations has no usable solution. Look for extreme values in the data, or rescale them.")]);
}
