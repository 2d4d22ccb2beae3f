namespace CncAdvisor.Machining.Input;

/// <summary>Text that becomes a topic, an address or a folder. Other text is trimmed, which would hide a line break at its end.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class IdentifierAttribute : Attribute;
