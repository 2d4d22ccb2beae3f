using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CncAdvisor.EndToEnd;

/// <summary>Fills in and sends a form, by the words that its user sees.</summary>
internal static class Forms
{
    public static Task PressAsync(ILocator within, string name) =>
        within.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

    public static async Task SaveAsync(ILocator within, string button, string answer)
    {
        await PressAsync(within, button);
        await Expect(within).ToContainTextAsync(answer);
    }

    public static async Task FillAsync(ILocator within, params (string Label, string Text)[] fields)
    {
        foreach (var (label, text) in fields)
            await within.GetByLabel(label).FillAsync(text);
    }
}
