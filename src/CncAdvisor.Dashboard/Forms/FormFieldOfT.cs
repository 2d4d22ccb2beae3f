using Microsoft.AspNetCore.Components;

namespace CncAdvisor.Dashboard.Forms;

/// <summary>A field that keeps what was typed, and hands on a value only once the text has been read as one.</summary>
public abstract class FormField<T> : FormField
{
    /// <summary>The value that was last given or handed on. Any other that comes replaces the text.</summary>
    private T? known;

    [Parameter]
    public T? Value { get; set; }

    [Parameter]
    public EventCallback<T?> ValueChanged { get; set; }

    private protected string Text { get; private set; } = "";

    [Inject]
    private PageScript Script { get; set; } = null!;

    internal override async Task<bool> CommitAsync()
    {
        var isEmpty = string.IsNullOrWhiteSpace(Text);
        if (isEmpty && Required)
        {
            Show("Fill this in.");
            return false;
        }

        // A value may be shown with fewer digits than it has, and must not be rounded by a save.
        if (Text == Format(known))
        {
            Show(null);
            return true;
        }

        var reading = isEmpty ? new(default) : Read(Text);
        Show(reading.Fault);
        Offers = [.. reading.Offers.Select(offer => (offer.Label, (Func<Task>)(() => AnswerAsync(offer.Value))))];
        StateHasChanged();
        if (reading.Fault is null)
            await TakeAsync(reading.Value);
        return reading.Fault is null;
    }

    internal override Func<Task> Remember()
    {
        var typed = known;
        return () => ValueChanged.InvokeAsync(typed);
    }

    internal override void Reset()
    {
        IsEdited = false;
        Text = Format(known);
        Show(null);
    }

    protected override void OnInitialized()
    {
        base.OnInitialized();
        known = Value;
        Text = Format(Value);
    }

    protected override void OnParametersSet()
    {
        if (EqualityComparer<T?>.Default.Equals(Value, known))
            return;
        known = Value;
        Text = Format(Value);
        Show(null);
    }

    private protected abstract string Format(T? value);

    /// <param name="text">Is not empty.</param>
    private protected abstract Reading<T> Read(string text);

    private protected void TakeKeystroke(ChangeEventArgs typed) => Type(typed.Value as string);

    /// <summary>A field that is emptied and left is not wrong until its form is sent.</summary>
    private protected Task LeaveAsync() => string.IsNullOrWhiteSpace(Text) ? TakeAsync(default) : CommitAsync();

    /// <summary>For a control whose every change is final, such as a list.</summary>
    private protected Task ChooseAsync(string? text)
    {
        Type(text);
        return CommitAsync();
    }

    private void Type(string? text)
    {
        Text = text ?? "";
        IsEdited = true;
        Form?.NoteTyping();
    }

    private Task TakeAsync(T? value)
    {
        known = value;
        Text = Format(value);
        Show(null);
        return ValueChanged.InvokeAsync(value);
    }

    private async Task AnswerAsync(T value)
    {
        Form?.NoteTyping();
        await TakeAsync(value);
        await Script.FocusAsync(Id);
    }
}
