namespace CncAdvisor.Machining.Input;

/// <summary>Text that comes from a control or a file, and may hold anything.</summary>
public static class ForeignText
{
    /// <summary>With a space for each control character, so that it breaks no line and steers no terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
