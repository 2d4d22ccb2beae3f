using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using static System.FormattableString;

namespace CncAdvisor.Machining.Input;

/// <summary>One name under which a file may give a property.</summary>
/// <param name="Inch">For a twin in inch units, the measure that converts it.</param>
public sealed record RecordKey(string Name, PropertyInfo Property, Measure? Inch = null)
{
    public string Repeats(string earlier) =>
        earlier == Name ? "is given twice; keep one." : $"stands beside {earlier}; keep one.";

    /// <summary>The value in metric units; null, with the reason added, if it is out of range.</summary>
    public object? Accept(object value, string written, Problems at)
    {
        if (
            Property.IsDefined(typeof(IdentifierAttribute)) && JsonElement.Parse(written).ToString().Any(char.IsControl)
        )
        {
            at.Add($"is {written}; take out the line break or the other control character.");
            return null;
        }
        if (Inch is not null)
            value = Inch.FromInch((double)value);
        if (value is not (double or int) || Property.GetCustomAttribute<BetweenAttribute>() is not { } range)
            return value;
        var number = Convert.ToDouble(value, CultureInfo.InvariantCulture);
        if (number >= range.Low && number <= range.High)
            return value;
        at.Add($"is {written}; {Remedy(range)}.");
        return null;
    }

    private string Remedy(BetweenAttribute range) =>
        Inch is null || range is PositiveAttribute or NotNegativeAttribute
            ? range.Remedy
            : Invariant($"give a number from {Inch.ToInch(range.Low):0.#######} to {Inch.ToInch(range.High):0.####}");
}

/// <summary>The keys that a file may give for one type of record.</summary>
public sealed class RecordKeys
{
    private static readonly ConcurrentDictionary<Type, RecordKeys> Known = [];

    private readonly List<RecordKey> metric;
    private readonly Dictionary<string, RecordKey> byName = new(StringComparer.OrdinalIgnoreCase);

    private RecordKeys(Type type)
    {
        metric =
        [
            .. type.GetProperties()
                .Where(property => property.CanWrite && !property.IsDefined(typeof(JsonIgnoreAttribute)))
                .Select(property => new RecordKey(Json.Key(property.Name), property)),
        ];
        foreach (var key in metric.Concat(metric.SelectMany(TwinsOf)))
            byName.TryAdd(key.Name, key);
        Required = metric.FindAll(key => key.Property.IsDefined(typeof(RequiredMemberAttribute)));
    }

    public List<RecordKey> Required { get; }

    public IEnumerable<RecordKey> Twins => byName.Values.Where(key => key.Inch is not null);

    public static RecordKeys Of(Type type) => Known.GetOrAdd(type, each => new(each));

    public RecordKey? Find(string name) => byName.GetValueOrDefault(name.Trim());

    /// <summary>A slip in an inch key is not answered with its metric twin, which would invite a 25-fold error.</summary>
    public string Suggest(string name) =>
        Spelling.Nearest(name, byName.Keys, count: 1) is [var nearest]
            ? $"did you mean \"{nearest}\"?"
            : Spelling.Suggest(name, metric.Select(key => key.Name));

    private static IEnumerable<RecordKey> TwinsOf(RecordKey key)
    {
        var type = key.Property.PropertyType;
        return (Nullable.GetUnderlyingType(type) ?? type) == typeof(double)
            ? Measure.TwinsOf(key.Name).Select(twin => new RecordKey(twin, key.Property, Measure.OfKey(key.Name)))
            : [];
    }
}
