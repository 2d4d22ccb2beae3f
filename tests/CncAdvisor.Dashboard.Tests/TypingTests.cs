using CncAdvisor.Dashboard.Access;
using CncAdvisor.Dashboard.Components;
using CncAdvisor.Dashboard.Forms;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.RenderTree;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.JSInterop;
using Moq;

namespace CncAdvisor.Dashboard.Tests;

#pragma warning disable BL0006 // Only a renderer of the test's own can fix the order of a render and a keystroke.

public class TypingTests
{
    [Fact]
    public async Task A_number_keeps_its_last_digit_when_keystrokes_overtake_a_render() =>
        Assert.Equal(0.75, await TypeAsync<NumberField, double?>("0", "0,", "0,7", "0,75"));

    [Fact]
    public async Task So_do_a_text_a_material_and_a_time()
    {
        Assert.Equal("ab", await TypeAsync<TextField, string>("a", "ab"));
        Assert.Equal("C45", await TypeAsync<MaterialPicker, string>("C", "C4", "C45"));
        Assert.Equal(
            new DateTimeOffset(2026, 1, 5, 6, 30, 0, TimeSpan.Zero),
            await TypeAsync<TimeField, DateTimeOffset?>("2026-01-05T06:03", "2026-01-05T06:30")
        );
    }

    /// <summary>Gives the value that the field hands on.</summary>
    private static async Task<T?> TypeAsync<TField, T>(params string[] texts)
        where TField : FormField<T>
    {
        await using var services = new ServiceCollection()
            .AddCascadingValue(_ => new Visitor(Name: null, Stamp: null))
            .AddSingleton(new PageScript(Mock.Of<IJSRuntime>(), Mock.Of<NavigationManager>()))
            .BuildServiceProvider();
        await using var page = new BusyPage(services);
        T? taken = default;
        var take = EventCallback.Factory.Create<T?>(new object(), value => taken = value);

        await page.Dispatcher.InvokeAsync(async () =>
        {
            var field = await page.ShowAsync<TField>(new() { ["ValueChanged"] = take });
            foreach (var text in texts)
                await page.TypeAsync(text);
            await field.CommitAsync();
        });

        Assert.Equal(0, page.Overwrites);
        return taken;
    }

    /// <summary>Each render is acknowledged at once, while every keystroke still names the handler of the first render.</summary>
    private sealed class BusyPage(IServiceProvider services) : Renderer(services, NullLoggerFactory.Instance)
    {
        private (int Component, ulong Handler)? input;
        private bool isTyping;

        /// <summary>How often a keystroke's render has set the input's text, which would undo any later keystroke.</summary>
        public int Overwrites { get; private set; }

        public override Dispatcher Dispatcher { get; } = Dispatcher.CreateDefault();

        public async Task<TField> ShowAsync<TField>(Dictionary<string, object?> parameters)
        {
            var field = InstantiateComponent(typeof(TField));
            await RenderRootComponentAsync(AssignRootComponentId(field), ParameterView.FromDictionary(parameters));
            return (TField)field;
        }

        public async Task TypeAsync(string text)
        {
            var (component, handler) = input!.Value;
            var shown = new EventFieldInfo { ComponentId = component, FieldValue = text };
            isTyping = true;
            await DispatchEventAsync(handler, shown, new ChangeEventArgs { Value = text });
            isTyping = false;
        }

        protected override Task UpdateDisplayAsync(in RenderBatch renderBatch)
        {
            if (isTyping)
                Overwrites += Items(renderBatch.ReferenceFrames).Count(frame => IsAttribute(frame, "value"));
            input ??= (
                from diff in Items(renderBatch.UpdatedComponents)
                from frame in Items(GetCurrentRenderTreeFrames(diff.ComponentId))
                where IsAttribute(frame, "oninput")
                select (diff.ComponentId, frame.AttributeEventHandlerId)
            ).Single();
            return Task.CompletedTask;
        }

        protected override void HandleException(Exception exception) => Assert.Fail(exception.ToString());

        private static IEnumerable<T> Items<T>(ArrayRange<T> range) => range.Array.Take(range.Count);

        private static bool IsAttribute(RenderTreeFrame frame, string name) =>
            frame.FrameType == RenderTreeFrameType.Attribute && frame.AttributeName == name;
    }
}
