using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;

namespace CncAdvisor.Dashboard.Forms;

/// <summary>
/// An input that reports each keystroke to one lasting handler. With @bind, every render makes a new handler, and a busy
/// service can drop the old one while keystrokes for it still wait. The page then shows digits that the service never took.
/// </summary>
public sealed class TypedInput : ComponentBase
{
    [Parameter, EditorRequired]
    public string Text { get; set; } = "";

    /// <summary>Give a method, since a lambda may be a new handler at each render.</summary>
    [Parameter, EditorRequired]
    public EventCallback<ChangeEventArgs> OnKeystroke { get; set; }

    [Parameter(CaptureUnmatchedValues = true)]
    public IReadOnlyDictionary<string, object>? Attributes { get; set; }

    protected override void BuildRenderTree(RenderTreeBuilder builder)
    {
        builder.OpenElement(0, "input");
        builder.AddMultipleAttributes(1, Attributes);
        builder.AddAttribute(2, "value", Text);
        builder.AddAttribute(3, "oninput", OnKeystroke);

        // Keeps a render from writing the typed text back over what has been typed since.
        builder.SetUpdatesAttributeName("value");
        builder.CloseElement();
    }
}
