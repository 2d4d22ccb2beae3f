using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace CncAdvisor.Machining.Input;

/// <summary>
/// Reads hand-written JSON into records. Unlike a serializer it goes on after an error, so that one run lists them all.
/// Keys match in any letter case.
/// </summary>
public sealed class JsonBinder
{
    private readonly Dictionary<Type, Func<string, Problems, object?>> shorthands = [];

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

    /// <summary>Null when the value is unusable; the reason has been added.</summary>
    private object? Bind(JsonElement json, Type type, Problems at)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        var text = json.ValueKind == JsonValueKind.String ? Expand(json.GetString()!, at) : null;
        if (text is not null && shorthands.TryGetValue(type, out var resolve))
            return Resolve(resolve, text, at);
        if (type == typeof(string))
            return text?.Trim()
                ?? (json.ValueKind == JsonValueKind.Number ? json.GetRawText() : Wrong(json, at, "text in quotes"));
        if (type == typeof(bool))
            return bool.TryParse(text ?? json.GetRawText(), out var flag) ? flag : Wrong(json, at, "true or false");
        if (type == typeof(double) || type == typeof(int))
            return BindNumber(json, text, type, at);
        if (type.IsEnum)
            return text is null
                ? Wrong(json, at, "one of " + string.Join(", ", Names(type)))
                : BindEnum(text, type, at);
        if (type.IsArray)
            return json.ValueKind == JsonValueKind.Array
                ? BindArray(json, type.GetElementType()!, at)
                : Wrong(json, at, "a list in [ ]");
        if (json.ValueKind != JsonValueKind.Object)
            return Wrong(json, at, "an object in { }");
        return typeof(IDictionary).IsAssignableFrom(type) ? BindDictionary(json, type, at) : BindRecord(json, type, at);
    }

    private static object? Resolve(Func<string, Problems, object?> resolve, string text, Problems at)
    {
        try
        {
            return resolve(text, at);
        }
        catch (InputException e)
        {
            at.Add($"names \"{text}\", which cannot be used:");
            at.Include(e);
            return null;
        }
    }

    private static object? BindNumber(JsonElement json, string? text, Type type, Problems at)
    {
        if (
            !double.TryParse(
                text ?? json.GetRawText(),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out var number
            ) || !double.IsFinite(number)
        )
            return Wrong(json, at, "a number, with a decimal point and no unit");
        if (type == typeof(double))
            return number;
        return double.IsInteger(number) && Math.Abs(number) <= int.MaxValue
            ? (int)number
            : Wrong(json, at, "a whole number");
    }

    private static object? BindEnum(string text, Type type, Problems at)
    {
        if (Enum.GetNames(type).FirstOrDefault(name => Same(name, text.Trim())) is { } found)
            return Enum.Parse(type, found);
        at.Add($"has the unknown name \"{text}\"; {Spelling.Suggest(text, Names(type))}");
        return null;
    }

    private Array? BindArray(JsonElement json, Type itemType, Problems at)
    {
        var items = json.EnumerateArray()
            .Select((item, i) => Bind(item, itemType, IdOf(item) is { } id ? at.At(i).Named(id) : at.At(i)))
            .ToArray();
        if (items.Contains(null))
            return null;
        var array = Array.CreateInstance(itemType, items.Length);
        Array.Copy(items, array, items.Length);
        return array;
    }

    private IDictionary? BindDictionary(JsonElement json, Type type, Problems at)
    {
        var (map, types, usable) = ((IDictionary)Activator.CreateInstance(type)!, type.GetGenericArguments(), true);
        foreach (var entry in json.EnumerateObject())
        {
            var key = types[0].IsEnum ? BindEnum(entry.Name, types[0], at) : entry.Name;
            var value = Bind(entry.Value, types[1], at.At(entry.Name));
            if (key is null || value is null)
                usable = false;
            else if (map.Contains(key))
                at.At(entry.Name).Add("is given twice; keep one.");
            else
                map[key] = value;
        }
        return usable ? map : null;
    }

    private object? BindRecord(JsonElement json, Type type, Problems at)
    {
        var record = Activator.CreateInstance(type)!;
        var properties = type.GetProperties()
            .Where(p => p.CanWrite && !p.IsDefined(typeof(JsonIgnoreAttribute)))
            .ToList();
        var (seen, usable) = (new HashSet<PropertyInfo>(), true);
        foreach (var entry in json.EnumerateObject().Where(entry => entry.Name != "$schema"))
        {
            if (properties.Find(p => Same(p.Name, entry.Name.Trim())) is not { } property)
                at.At(entry.Name)
                    .Add(
                        $"is not a known key; {Spelling.Suggest(entry.Name, properties.Select(p => Json.Key(p.Name)))}"
                    );
            else if (entry.Value.ValueKind == JsonValueKind.Null)
                continue;
            else if (!seen.Add(property))
                at.At(entry.Name).Add("is given twice; keep one.");
            else if (BindProperty(entry.Value, property, at.At(Json.Key(property.Name))) is { } value)
                property.SetValue(record, value);
            else
                usable = false;
        }
        foreach (var missing in properties.Except(seen).Where(p => p.IsDefined(typeof(RequiredMemberAttribute))))
        {
            at.At(Json.Key(missing.Name)).Add("is missing; add it.");
            usable = false;
        }
        return !usable ? null
            : record is IChecked rules ? rules.Check(at)
            : record;
    }

    private object? BindProperty(JsonElement json, PropertyInfo property, Problems at)
    {
        var value = Bind(json, property.PropertyType, at);
        if (value is not (double or int) || property.GetCustomAttribute<BetweenAttribute>() is not { } range)
            return value;
        var number = Convert.ToDouble(value, CultureInfo.InvariantCulture);
        if (number >= range.Low && number <= range.High)
            return value;
        at.Add($"is {json.GetRawText()}; {range.Remedy}.");
        return null;
    }

    private static object? Wrong(JsonElement json, Problems at, string wanted)
    {
        // Objects and lists are not quoted, since they may hold a password.
        at.Add(
            $"is {json.ValueKind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "a list",
            _ => string.Concat(json.GetRawText().Take(40)),
        }}; give {wanted}."
        );
        return null;
    }

    private static string? IdOf(JsonElement item) =>
        item.ValueKind != JsonValueKind.Object
            ? null
            : item.EnumerateObject()
                .Where(p => Same(p.Name, "id") && p.Value.ValueKind == JsonValueKind.String)
                .Select(p => p.Value.GetString())
                .FirstOrDefault();

    private static IEnumerable<string> Names(Type enumType) => Enum.GetNames(enumType).Select(Json.Key);

    private static bool Same(string a, string b) => string.Equals(a, b, StringComparison.OrdinalIgnoreCase);
}
