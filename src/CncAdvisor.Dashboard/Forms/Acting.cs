using System.Diagnostics;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Shop;
using CncAdvisor.Shop.Access;
using Microsoft.AspNetCore.Components;

namespace CncAdvisor.Dashboard.Forms;

/// <summary>A form or a button that runs use cases: one at a time, and once however often it is pressed.</summary>
public abstract class Acting : ComponentBase
{
    /// <summary>Names the lathe that a part of a page is about.</summary>
    internal const string LatheId = "Lathe";

    /// <summary>The same press within this time, with nothing typed between, is a double tap.</summary>
    private static readonly TimeSpan DoubleTap = TimeSpan.FromSeconds(1.5);

    private (string Name, long At)? lastDone;

    /// <summary>False where it changes nothing in the service, so that its refusals are nobody else's concern.</summary>
    [Parameter]
    public bool IsAudited { get; set; } = true;

    internal bool IsBusy { get; private set; }

    [CascadingParameter]
    private protected Visitor Visitor { get; set; } = null!;

    [Inject]
    private protected Feedback Feedback { get; set; } = null!;

    [CascadingParameter(Name = LatheId)]
    private string? Lathe { get; set; }

    [Inject]
    private UseCases Shop { get; set; } = null!;

    private protected void NoteEdit() => lastDone = null;

    /// <param name="name">What the button says.</param>
    private protected async Task OnceAsync(string name, Func<Task> press)
    {
        if (IsBusy || (lastDone is var (last, at) && last == name && Stopwatch.GetElapsedTime(at) < DoubleTap))
            return;
        IsBusy = true;
        StateHasChanged();
        try
        {
            await press();
        }
        finally
        {
            IsBusy = false;
            Feedback.NoteAction();
            StateHasChanged();
        }
    }

    /// <summary>Gives either the answer, or else the refusal, which goes into the audit log.</summary>
    private protected async Task<(Answer? Answer, RejectedException? Refusal)> TryAsync(
        string name,
        Func<Caller, Task<Answer>> act,
        bool isConfirmed = false
    )
    {
        var who = Visitor.Caller with { HasConfirmed = isConfirmed };
        (Answer?, RejectedException?) outcome;
        try
        {
            outcome = (await act(who), null);
        }
        catch (Exception failure) when (RejectedException.Of(failure) is { } refusal)
        {
            if (IsAudited)
                Shop.Refusals.Note(who, Lathe, name, refusal);
            if (refusal.Kind != Rejection.NotStored)
                return (null, refusal);
            outcome = (new Answer(refusal.Message, Tone.Caution), null);
        }
        lastDone = (name, Stopwatch.GetTimestamp());
        return outcome;
    }
}
