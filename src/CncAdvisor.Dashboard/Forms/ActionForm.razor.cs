using System.Text.Json;
using CncAdvisor.Machining.Input;
using CncAdvisor.Shop;
using CncAdvisor.Shop.Access;
using Microsoft.AspNetCore.Components;

namespace CncAdvisor.Dashboard.Forms;

/// <summary>
/// The one form of the dashboard. It checks its fields before it acts, puts each error beside the field that it is about, keeps what
/// was typed until that has been saved, and does not act on a subject that has changed unseen.
/// </summary>
public partial class ActionForm
{
    internal static readonly Answer SeeToTheFields = new("Nothing was done. See to what is marked first.", Tone.Failed);

    private readonly string id = $"form-{Guid.NewGuid():N}";
    private string? seen;
    private bool isOutdated;
    private bool revealsAnswer;
    private Answer? answer;
    private (string Words, Func<Task> GoOn)? doubt;

    /// <summary>What its main button says.</summary>
    [Parameter, EditorRequired]
    public string Submit { get; set; } = "";

    /// <summary>What that says while it works.</summary>
    [Parameter]
    public string? Busy { get; set; }

    [Parameter]
    public bool IsPrimary { get; set; }

    [Parameter, EditorRequired]
    public Func<Caller, Task<Answer>> OnSubmit { get; set; } = null!;

    /// <summary>Gives the fields' values as they stand in the service: at the start, after a save, and whenever the subject changes.</summary>
    [Parameter]
    public Action? OnLoad { get; set; }

    /// <summary>Reads what the form acts on, as it is now.</summary>
    [Parameter]
    public Func<object?>? Subject { get; set; }

    /// <summary>What it says when that changes under its visitor.</summary>
    [Parameter]
    public string? Changed { get; set; }

    /// <summary>The visitor has done something that no field holds, such as opening it. It is then not loaded anew under them.</summary>
    [Parameter]
    public bool IsBegun { get; set; }

    /// <summary>Its answer to a success floats over the page, since the form is then gone or its end is out of sight.</summary>
    [Parameter]
    public bool Floats { get; set; }

    [Parameter]
    public string Class { get; set; } = "fields";

    [Parameter]
    public string? Note { get; set; }

    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    [Parameter]
    public RenderFragment? Buttons { get; set; }

    internal List<FormField> Fields { get; } = [];

    [Inject]
    private PageScript Script { get; set; } = null!;

    private string UsualChange =>
        "This was changed elsewhere while you were typing. "
        + (IsBegun ? "Yours would replace that change." : "The fields that you have not touched now show that change.");

    internal Task PressAsync(string name, Func<Caller, Task<Answer>> act, bool usesFields, bool isConfirmed = false) =>
        OnceAsync(name, async () =>
        {
            answer = null;
            doubt = null;
            await FollowSubjectAsync();
            var isReady = !isOutdated && (!usesFields || await CommitFieldsAsync());
            if (isReady)
                Show(await TryAsync(name, act, isConfirmed), () =>
                    PressAsync(name, act, usesFields, isConfirmed: true)
                );
            revealsAnswer = true;
        });

    /// <summary>An answer or a question is about what was in the fields then.</summary>
    internal void NoteTyping()
    {
        NoteEdit();
        if (answer is null && doubt is null)
            return;
        answer = null;
        doubt = null;
        StateHasChanged();
    }

    protected override void OnInitialized() => Load();

    protected override Task OnParametersSetAsync() => IsBusy ? Task.CompletedTask : FollowSubjectAsync();

    protected override Task OnAfterRenderAsync(bool firstRender)
    {
        var reveals = revealsAnswer && !IsBusy;
        revealsAnswer &= !reveals;
        return reveals ? Script.RevealAsync(id) : Task.CompletedTask;
    }

    /// <summary>A part of a page may outlive its lathe or its visitor's role by a moment, and has no subject then.</summary>
    private string? ReadSubject()
    {
        try
        {
            return JsonSerializer.Serialize(Subject?.Invoke(), Json.Compact);
        }
        catch (RejectedException)
        {
            return seen;
        }
    }

    private void Load()
    {
        seen = ReadSubject();
        Access.Denial.Of(() => OnLoad?.Invoke());
    }

    /// <summary>What the visitor has typed is laid over the subject as it is now, so that a save undoes nobody's change unseen.</summary>
    private async Task FollowSubjectAsync()
    {
        var subject = ReadSubject();
        if (subject == seen)
            return;
        var typed = Fields.Where(field => field.IsEdited).Select(field => field.Remember()).ToList();
        isOutdated = IsBegun || typed.Count > 0;
        seen = subject;
        if (!IsBegun)
            Load();
        foreach (var handOn in typed)
            await handOn();
    }

    private async Task<bool> CommitFieldsAsync()
    {
        var areRight = true;
        foreach (var field in Fields.ToList())
            areRight &= await field.CommitAsync();
        if (!areRight)
            answer = SeeToTheFields;
        return areRight;
    }

    private void Show((Answer? Answer, RejectedException? Refusal) outcome, Func<Task> goOn)
    {
        if (outcome.Refusal is { Kind: Rejection.Unconfirmed } question)
        {
            doubt = (question.Message, goOn);
        }
        else if (outcome.Refusal is { } refusal)
        {
            answer = new(ProblemText.Place(refusal.Message, Fields, Visitor.Units()), Tone.Failed);
        }
        else if (outcome.Answer is { Tone: not Tone.Failed } done && !ReferenceEquals(done, Answer.Pending))
        {
            StartAgain();
            answer = Floats ? null : done;
            if (Floats)
                Feedback.Announce(done);
        }
        else
        {
            answer = outcome.Answer;
            NoteEdit();
        }
    }

    private void StartAgain()
    {
        isOutdated = false;
        Load();
        Fields.ToList().ForEach(field => field.Reset());
        Feedback.NoteAction();
    }
}
