using Microsoft.AspNetCore.Components;

namespace CncAdvisor.Dashboard.Forms;

/// <summary>What a form knows of each of its fields.</summary>
public abstract class FormField : ComponentBase, IDisposable
{
    [Parameter]
    public string Label { get; set; } = "";

    /// <summary>The end of its key in a file, such as costs.edge. An error at that key is shown beside this field.</summary>
    [Parameter]
    public string? Key { get; set; }

    [Parameter]
    public bool Required { get; set; }

    [Parameter]
    public string? Placeholder { get; set; }

    /// <summary>It takes two columns.</summary>
    [Parameter]
    public bool IsLong { get; set; }

    /// <summary>What its page has found wrong with its value.</summary>
    [Parameter]
    public string? Problem { get; set; }

    internal string Id { get; } = $"field-{Guid.NewGuid():N}";

    /// <summary>The visitor has typed in it since its form was last loaded or saved.</summary>
    internal bool IsEdited { get; private protected set; }

    internal string? Message => Fault ?? Problem;

    /// <summary>Answers to the message, each of which gives the field a value.</summary>
    internal IReadOnlyList<(string Label, Func<Task> Take)> Offers { get; private protected set; } = [];

    internal virtual string Heading => Label;

    [CascadingParameter]
    private protected ActionForm? Form { get; set; }

    private protected string? Fault { get; set; }

    /// <summary>Those that every input has.</summary>
    private protected Dictionary<string, object?> Attributes =>
        new()
        {
            ["id"] = Id,
            ["placeholder"] = Placeholder,
            ["aria-required"] = Required ? "true" : null,
            ["aria-invalid"] = Message is null ? null : "true",
            ["aria-describedby"] = Message is null ? null : $"{Id}-message",
        };

    public void Dispose()
    {
        Form?.Fields.Remove(this);
        GC.SuppressFinalize(this);
    }

    /// <summary>Hands on what was typed. False if that cannot be used, and the field then says why.</summary>
    internal abstract Task<bool> CommitAsync();

    /// <summary>Returns what hands on its present value again.</summary>
    internal abstract Func<Task> Remember();

    /// <summary>Shows its value again, in the place of what was typed.</summary>
    internal abstract void Reset();

    internal void Show(string? fault)
    {
        Fault = fault;
        Offers = [];
        StateHasChanged();
    }

    protected override void OnInitialized() => Form?.Fields.Add(this);
}
