namespace CncAdvisor.Machining.Input;

/// <summary>Text that becomes a topic, an address or a folder. Other text is trimmed, which would hide a line break at its end.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class IdentifierAttribute : Attribute;
