using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace CncAdvisor.Machining.Input;

/// <summary>
/// Reads hand-written JSON into records. Unlike a serializer it goes on after an error, so that one run lists them all.
/// Keys match in any letter case, and a key in metric units has a twin in inch units.
/// </summary>
public sealed class JsonBinder
{
    private const int MostQuoted = 40;

    private readonly Dictionary<Type, Func<string, Problems, object?>> shorthands = [];
    private readonly Dictionary<Type, Func<object, Problems, object?>> completions = [];

    /// <summary>Applied to every string value.</summary>
    public Func<string, Problems, string> Expand { get; init; } = (text, _) => text;

    /// <summary>Lets a string, such as a file name, stand where a <typeparamref name="T"/> belongs.</summary>
    public JsonBinder FromString<T>(Func<string, Problems, T?> resolve)
        where T : class
    {
        shorthands[typeof(T)] = resolve;
        return this;
    }

    public T Read<T>(string text, string file)
    {
        var problems = new Problems(file);
        var value = Bind(Json.Parse(text, file), typeof(T), problems);
        problems.ThrowIfAny();
        return (T)value!;
    }

    /// <summary>Lets each <typeparamref name="T"/> be completed from outside, such as from a file that it names.</summary>
    public JsonBinder Completing<T>(Func<T, T> complete)
        where T : class
    {
        completions[typeof(T)] = (record, at) => Guarded(() => complete((T)record), at, "cannot be used:");
        return this;
    }

    private static object? Guarded(Func<object?> read, Problems at, string lead)
    {
        try
        {
            return read();
        }
        catch (InputException e)
        {
            at.Add(lead);
            at.Include(e);
            return null;
        }
    }

    private static object? BindNumber(JsonElement json, string? text, Type type, Problems at)
    {
        var written = text ?? json.GetRawText();
        var isNumber = double.TryParse(written, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        if (!isNumber || !double.IsFinite(number))
            return Wrong(json, at, "a number, with a decimal point and no unit");
        if (type == typeof(double))
            return number;
        var isWhole = double.IsInteger(number) && Math.Abs(number) <= int.MaxValue;
        return isWhole ? (int)number : Wrong(json, at, "a whole number");
    }

    private static object? BindText(JsonElement json, string? text, Problems at) =>
        text?.Trim()
        ?? (json.ValueKind == JsonValueKind.Number ? json.GetRawText() : Wrong(json, at, "text in quotes"));

    private static object? BindEnum(string text, Type type, Problems at)
    {
        if (Enum.GetNames(type).FirstOrDefault(name => Same(name, text.Trim())) is { } found)
            return Enum.Parse(type, found);
        at.Add($"has the unknown name \"{text}\"; {Spelling.Suggest(text, Names(type))}");
        return null;
    }

    /// <summary>Objects and lists are not quoted, since they may hold a password.</summary>
    private static object? Wrong(JsonElement json, Problems at, string wanted)
    {
        var given = json.ValueKind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "a list",
            _ => string.Concat(json.GetRawText().Take(MostQuoted)),
        };
        at.Add($"is {given}; give {wanted}.");
        return null;
    }

    private static string? IdOf(JsonElement item) =>
        item.ValueKind != JsonValueKind.Object
            ? null
            : item.EnumerateObject()
                .Where(entry => Same(entry.Name, "id") && entry.Value.ValueKind == JsonValueKind.String)
                .Select(entry => entry.Value.GetString())
                .FirstOrDefault();

    private static IEnumerable<string> Names(Type enumType) => Enum.GetNames(enumType).Select(Json.Key);

    private static bool Same(string a, string b) => string.Equals(a, b, StringComparison.OrdinalIgnoreCase);

    /// <summary>Null when the value is unusable; the reason has been added.</summary>
    private object? Bind(JsonElement json, Type type, Problems at)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        var text = json.ValueKind == JsonValueKind.String ? Expand(json.GetString()!, at) : null;
        if (text is not null && shorthands.TryGetValue(type, out var resolve))
            return Guarded(() => resolve(text, at), at, $"names \"{text}\", which cannot be used:");
        if (type == typeof(string))
            return BindText(json, text, at);
        if (type == typeof(bool))
            return bool.TryParse(text ?? json.GetRawText(), out var flag) ? flag : Wrong(json, at, "true or false");
        if (type == typeof(double) || type == typeof(int))
            return BindNumber(json, text, type, at);
        if (type.IsEnum)
            return text is null
                ? Wrong(json, at, "one of " + string.Join(", ", Names(type)))
                : BindEnum(text, type, at);
        if (type.IsArray)
            return BindArray(json, type.GetElementType()!, at);
        if (json.ValueKind != JsonValueKind.Object)
            return Wrong(json, at, "an object in { }");
        return typeof(IDictionary).IsAssignableFrom(type) ? BindDictionary(json, type, at) : BindRecord(json, type, at);
    }

    private object? BindArray(JsonElement json, Type itemType, Problems at)
    {
        if (json.ValueKind != JsonValueKind.Array)
            return Wrong(json, at, "a list in [ ]");
        var items = json.EnumerateArray()
            .Select(
                (item, i) =>
                    Bind(item, itemType, IdOf(item) is { } id ? at.At(i).Named(ForeignText.Printable(id)) : at.At(i))
            )
            .ToArray();
        if (items.Contains(null))
            return null;
        var array = Array.CreateInstance(itemType, items.Length);
        Array.Copy(items, array, items.Length);
        return array;
    }

    private IDictionary? BindDictionary(JsonElement json, Type type, Problems at)
    {
        var map = (IDictionary)Activator.CreateInstance(type)!;
        var types = type.GetGenericArguments();
        var isUsable = true;
        foreach (var entry in json.EnumerateObject())
        {
            var key = types[0].IsEnum ? BindEnum(entry.Name, types[0], at) : entry.Name;
            var value = Bind(entry.Value, types[1], at.At(entry.Name));
            if (key is null || value is null)
                isUsable = false;
            else if (map.Contains(key))
                at.At(entry.Name).Add("is given twice; keep one.");
            else
                map[key] = value;
        }
        return isUsable ? map : null;
    }

    private object? BindRecord(JsonElement json, Type type, Problems at)
    {
        var record = Activator.CreateInstance(type)!;
        var keys = RecordKeys.Of(type);
        var given = new Dictionary<PropertyInfo, string>();
        var isUsable = true;
        foreach (var entry in json.EnumerateObject().Where(entry => entry.Name != "$schema"))
        {
            if (keys.Find(entry.Name) is not { } key)
                at.At(entry.Name).Add($"is not a known key; {keys.Suggest(entry.Name)}");
            else if (entry.Value.ValueKind == JsonValueKind.Null)
                continue;
            else if (!given.TryAdd(key.Property, key.Name))
                at.At(entry.Name).Add(key.Repeats(given[key.Property]));
            else if (BindKey(entry.Value, key, at.At(key.Name)) is { } value)
                key.Property.SetValue(record, value);
            else
                isUsable = false;
        }
        var missing = keys.Required.Where(key => !given.ContainsKey(key.Property)).ToList();
        missing.ForEach(key => at.At(key.Name).Add("is missing; add it."));
        return isUsable && missing is [] ? Finish(record, at) : null;
    }

    private object? BindKey(JsonElement json, RecordKey key, Problems at) =>
        Bind(json, key.Property.PropertyType, at) is { } value ? key.Accept(value, json.GetRawText(), at) : null;

    private object? Finish(object record, Problems at)
    {
        var whole = record is IChecked rules ? rules.Check(at) : record;
        return completions.TryGetValue(whole.GetType(), out var complete) ? complete(whole, at) : whole;
    }
}
