using CncAdvisor.Advising;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Dashboard.Forms;
using Microsoft.AspNetCore.Components;

namespace CncAdvisor.Dashboard.Components;

/// <summary>A part of a page through which something is entered for a lathe.</summary>
public abstract class EntryComponent : ComponentBase
{
    [CascadingParameter]
    public Visitor Visitor { get; set; } = null!;

    /// <summary>Gives the input to the lathe, and throws if that refuses it.</summary>
    [Parameter]
    public EventCallback<(AdvisorInput Input, string Done)> OnAct { get; set; }

    private protected ILathe? Lathe => LatheId is null ? null : Floor.Find(LatheId);

    [CascadingParameter(Name = Acting.LatheId)]
    private string? LatheId { get; set; }

    [Inject]
    private IFloor Floor { get; set; } = null!;

    /// <summary>A reading that was written down but not believed must not look saved.</summary>
    private protected async Task<Answer> EnterAsync(AdvisorInput input, string done)
    {
        await OnAct.InvokeAsync((input, done));
        if (input is not (ToolInput entered and not EntryAmended))
            return done;
        if (Lathe?.Entries(entered.Tool).FirstOrDefault(entry => !entry.Inferred) is not { Query: { } query })
            return done;
        var noted =
            input is EdgeChanged
                ? "The change is noted, but its reading is not used yet"
                : "The reading is not used yet";
        return new(
            $"{noted}: {Words.In(Visitor.Units(), query)}. Confirm it or undo it among the tool's entries.",
            Tone.Caution
        );
    }

    /// <summary>The number of the edge that is in a station now.</summary>
    private protected int? EdgeOf(string tool) => Lathe?.View().Tools.FirstOrDefault(view => view.Tool == tool)?.Edge;
}
