using System.Text.RegularExpressions;
using CncAdvisor.Dashboard.Components;
using CncAdvisor.Machining.Reports;

namespace CncAdvisor.Dashboard.Forms;

/// <summary>One error of the service, which names its place by a file's key, as a page says it.</summary>
/// <param name="Path">Empty where it names no key.</param>
/// <param name="Rest">What follows the key, such as "is missing; add it."</param>
internal sealed partial record ProblemText(string Path, string Rest)
{
    public static ProblemText Of(string error)
    {
        var line = Source().Replace(error, "");
        return line.Split(' ', 2) is [var path, var rest] && KeyWords.IsKey(path) ? new(path, rest) : new("", line);
    }

    /// <summary>For errors that have no fields to stand beside.</summary>
    public static string Whole(string errors, Units units) => Place(errors, [], units);

    /// <summary>Shows each error beside its field, and returns what the form as a whole is to say.</summary>
    public static string Place(string errors, List<FormField> fields, Units units)
    {
        FormField? FieldAt(string path) =>
            fields
                .Where(field => field.Key is not null && $".{path}".EndsWith($".{field.Key}", StringComparison.Ordinal))
                .MaxBy(field => field.Key?.Length);
        string? LabelOf(string path) =>
            (FieldAt(path) ?? fields.Find(field => field.Key?.Split('.')[^1] == path))?.Label;

        var unplaced = new List<string>();
        foreach (var problem in errors.Split('\n').Select(Of).Where(problem => !problem.OnlyLeadsIn))
        {
            if (FieldAt(problem.Path) is { } field)
                field.Show(problem.Beside(units, LabelOf));
            else
                unplaced.Add(problem.Alone(units, LabelOf));
        }
        return unplaced is [] ? ActionForm.SeeToTheFields.Text : string.Join('\n', unplaced);
    }

    /// <summary>The errors of another file follow it.</summary>
    private bool OnlyLeadsIn => Path != "" && Rest.EndsWith(':');

    /// <summary>Beside its field, where the label and the value can be seen.</summary>
    public string Beside(Units units, Func<string, string?> labelOf) =>
        Rest == "is missing; add it."
            ? "Fill this in."
            : $"This {Spelled(OwnValue().Replace(Rest, "${verb} "), units, labelOf)}";

    public string Alone(Units units, Func<string, string?> labelOf) =>
        Path == ""
            ? Spelled(Rest, units, labelOf)
            : $"{Words.Capital(KeyWords.Of(Path, labelOf))} {Spelled(Rest, units, labelOf)}";

    private static string Spelled(string text, Units units, Func<string, string?> labelOf) =>
        KeyWords.In(
            text.Contains("cncadvisor ", StringComparison.Ordinal) ? text : FlagExample().Replace(text, ""),
            units,
            labelOf
        );

    [GeneratedRegex("^(The lathe|The changes|Job): ")]
    private static partial Regex Source();

    /// <summary>The value that is compared, which is quoted in metric units.</summary>
    [GeneratedRegex(@"^(?<verb>is) -?[0-9][0-9.E+-]*, ")]
    private static partial Regex OwnValue();

    /// <summary>How the same is given to a command.</summary>
    [GeneratedRegex(@", as in --.*(?=\.$)")]
    private static partial Regex FlagExample();
}
