using System.Runtime.CompilerServices;
using CncAdvisor.Storage.State;

namespace CncAdvisor.EndToEnd;

internal sealed record Answer(int Status, string Text, string? ETag);

internal static class ServiceApi
{
    public static async Task<Answer> SendAsync(
        this RunningService service,
        string method,
        string path,
        string? json = null,
        params (string Name, string? Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(new(method), path);
        request.Content = json is null ? null : new StringContent(json, null, "application/json");
        foreach (var (name, value) in headers)
            request.Headers.Add(name, value);
        using var answer = await service.Http.SendAsync(request);
        return new((int)answer.StatusCode, await answer.Content.ReadAsStringAsync(), answer.Headers.ETag?.Tag);
    }

    public static Task<LatheView> LatheAsync(this RunningService service, string id = "lathe-1") =>
        service.GetAsync<LatheView>($"/api/machines/{id}");

    public static async Task<List<Pass>> PassesAsync(this RunningService service) =>
        (await service.GetAsync<List<Stored<Pass>>>("/api/machines/lathe-1/passes?count=10000")).ConvertAll(stored =>
            stored.Event
        );

    public static async Task<LatheView> UntilAsync(
        this RunningService service,
        Func<LatheView, bool> condition,
        string id = "lathe-1",
        [CallerArgumentExpression(nameof(condition))] string what = ""
    )
    {
        LatheView view = null!;
        await Wait.UntilAsync(
            async () => condition(view = await service.LatheAsync(id)),
            () => $"{view} {string.Join(' ', view.Problems)}\n{service.Child.Errors}",
            what
        );
        return view;
    }

    /// <summary>Sends in lots that no queue can drop, and waits until each has been taken.</summary>
    public static async Task FeedAsync(
        this RunningService service,
        MqttPeer lathe,
        IEnumerable<AdvisorInput> inputs,
        string id = "lathe-1"
    )
    {
        foreach (var lot in inputs.Chunk(500))
        {
            var expected = (await service.LatheAsync(id)).Counts.Samples + lot.Count(input => input is Sample);
            await lathe.SendAsync(id, lot);
            await service.UntilAsync(view => view.Counts.Samples >= expected, id);
        }
    }
}
