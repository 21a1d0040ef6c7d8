namespace GraphSupOU.Cli;

/// <summary>Writes control characters as text, such as \x1B, since names from a file could otherwise steer the terminal.</summary>
internal sealed class PlainWriter(TextWriter target) : TextWriter(System.Globalization.CultureInfo.InvariantCulture)
{
    public override System.Text.Encoding Encoding => target.Encoding;

    public override void Write(char value) => Write($"{value}");

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void Write(string? value)
    {
        static string Plain(char letter) => char.IsControl(letter) && letter is not ('\n' or '\t') ? $"\\x{(int)letter:X2}" : $"{letter}";
        target.Write(string.Join("\r\n", (value ?? "").Split("\r\n").Select(line => string.Concat(line.Select(Plain)))));
    }

    public override void Flush() => target.Flush();
}
