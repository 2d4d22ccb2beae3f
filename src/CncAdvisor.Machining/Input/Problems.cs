namespace CncAdvisor.Machining.Input;

/// <summary>Input that cannot be used. Each error names its place and its remedy.</summary>
public sealed class InputException(IReadOnlyList<string> errors) : Exception(string.Join('\n', errors))
{
    public InputException(string error)
        : this([error]) { }

    public IReadOnlyList<string> Errors { get; } = errors;
}

/// <summary>A place in a file, and the one list to which every place in that file adds its errors.</summary>
public sealed class Problems
{
    private readonly List<string> errors;
    private readonly string prefix;
    private readonly string path;

    public Problems(string file)
        : this([], file + ": ", "") { }

    private Problems(List<string> errors, string prefix, string path) =>
        (this.errors, this.prefix, this.path) = (errors, prefix, path);

    public IReadOnlyList<string> Errors => errors;

    public Problems At(string key) => new(errors, prefix, path == "" ? key : $"{path}.{key}");

    public Problems At(int index) => new(errors, prefix, $"{path}[{index}]");

    /// <summary>Names a list entry by its id, as in <c>machines[1] (lathe-2): </c>.</summary>
    public Problems Named(string id) => new(errors, $"{prefix}{path} ({id}): ", "");

    /// <summary>Adds an error whose text continues the place: "is 0; give a number above 0."</summary>
    public void Add(string message) => errors.Add(prefix + (path == "" ? "" : path + " ") + message);

    public void AddIf(bool wrong, string key, string message)
    {
        if (wrong)
            At(key).Add(message);
    }

    /// <summary>Takes over the errors of another file, once however often it is named.</summary>
    public void Include(InputException other) => errors.AddRange([.. other.Errors.Except(errors)]);

    public void ThrowIfAny()
    {
        if (errors.Count > 0)
            throw new InputException(errors);
    }
}

/// <summary>A record with rules that span its keys.</summary>
public interface IChecked
{
    /// <summary>Reports what is wrong, and returns the record with any shorthand spelled out.</summary>
    object Check(Problems at);
}
