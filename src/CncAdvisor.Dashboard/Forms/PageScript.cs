using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace CncAdvisor.Dashboard.Forms;

/// <summary>What a page asks of its browser. The functions stand in app.js.</summary>
internal sealed class PageScript(IJSRuntime browser, NavigationManager navigation)
{
    private string Path => new Uri(navigation.Uri).AbsolutePath;

    /// <summary>Puts choices into the page's address, as a step that Back undoes. Null or empty takes one out.</summary>
    public Task ChooseAsync(params (string Name, string? Value)[] choices) =>
        CallAsync("choose", Path, choices.ToDictionary(), false);

    /// <summary>The same with no step of its own, as for each letter of a search.</summary>
    public Task AmendAsync(params (string Name, string? Value)[] choices) =>
        CallAsync("choose", Path, choices.ToDictionary(), true);

    /// <summary>Brings a form's first wrong field into view, or else its answer.</summary>
    public Task RevealAsync(string formId) => CallAsync("reveal", formId);

    /// <summary>Scrolls down to a result that stands below its form, as it does on a phone.</summary>
    public Task ShowAsync(string id) => CallAsync("show", id);

    public Task FocusAsync(string id) => CallAsync("focus", id);

    public Task DownloadAsync(string name, string text) => CallAsync("download", name, text);

    public Task SwitchUnitsAsync() => CallAsync("units");

    private async Task CallAsync(string function, params object?[] arguments)
    {
        try
        {
            await browser.InvokeVoidAsync($"cncadvisor.{function}", arguments);
        }
        catch (Exception gone) when (gone is JSDisconnectedException or OperationCanceledException)
        {
            // The visitor has left the page.
        }
    }
}
