namespace CncAdvisor.Dashboard.Forms;

/// <summary>What a field makes of its text: a value, or what is wrong with it.</summary>
/// <param name="Fault">Null where the value can be taken.</param>
internal sealed record Reading<T>(T? Value, string? Fault = null)
{
    /// <summary>What may have been meant, where the fault is a question.</summary>
    public IReadOnlyList<(string Label, T Value)> Offers { get; init; } = [];

    public static implicit operator Reading<T>(T? value) => new(value);

    public static Reading<T> Wrong(string fault) => new(default, fault);
}
