using System.Text.Json.Serialization.Metadata;

namespace CncAdvisor.Machining.Input;

/// <summary>A key that is not written where another has a value, since that one takes its place.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class AbsentBesideAttribute(string property) : Attribute
{
    public string Property => property;

    public static void Apply(JsonTypeInfo type)
    {
        foreach (var key in type.Properties)
        {
            if (
                key.AttributeProvider?.GetCustomAttributes(typeof(AbsentBesideAttribute), false)
                is not [AbsentBesideAttribute mark]
            )
                continue;
            var other = type.Type.GetProperty(mark.Property)!;
            key.ShouldSerialize = (owner, _) => other.GetValue(owner) is null;
        }
    }
}
