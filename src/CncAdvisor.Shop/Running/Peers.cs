using System.Buffers;
using System.Collections.Concurrent;
using System.Text.Json;
using CncAdvisor.Links.Mqtt;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Watching;

namespace CncAdvisor.Shop.Running;

/// <summary>
/// Other services on the same broker. Each says every second which lathes it claims, and, while it has company, what
/// they show. Nothing is retained, so a claim ends with its process.
/// </summary>
internal sealed class Peers(MqttBus bus, PeerService self, TimeProvider time)
{
    private const int MostPeers = 100;
    private const int MostLathes = 10_000;
    private const int LathesAMessage = 25;
    private const int MostBytes = 4 * MqttLink.MostBytes;

    private static readonly TimeSpan Lapse = TimeSpan.FromSeconds(6);
    private static readonly TimeSpan Forget = TimeSpan.FromHours(12);
    private static readonly JsonSerializerOptions Strict = new(Json.Compact) { RespectNullableAnnotations = true };

    private readonly string instance = Guid.NewGuid().ToString("N");
    private readonly ConcurrentDictionary<string, (PeerService Peer, HashSet<string> Claims, long Heard)> services = [];
    private readonly ConcurrentDictionary<(string Service, string Lathe), (LatheSnapshot View, long Heard)> views = [];

    public IEnumerable<LatheSnapshot> Lathes() =>
        views
            .ToArray() // Sorting copies by a count that it took before, which a message may change meanwhile.
            .OrderBy(entry => entry.Key)
            .Select(entry => AsOfNow(entry.Value.View, time.GetElapsedTime(entry.Value.Heard)));

    public async Task RunAsync(Func<IReadOnlyList<Lathe>> own, CancellationToken stop)
    {
        bus.Subscribe("cncadvisor/+/floor", Read, stop);
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), time);
        for (var tick = 0; await timer.WaitForNextTickAsync(stop); tick++)
        {
            // With the broker away a rival cannot be heard, so its claim is left standing.
            if (bus.Fault is not null)
                continue;
            var lathes = own();
            ForgetTheSilent(lathes);
            NameRivals(lathes);
            await SayAsync(new(instance, self, [.. lathes.Select(lathe => lathe.Machine.Id)], []), stop);
            if (!services.IsEmpty && int.IsEvenInteger(tick))
                await ShowAsync(lathes, stop);
        }
    }

    /// <summary>The lathes of a service that has gone quiet stay, as offline, so that nobody takes its silence for good news.</summary>
    private static LatheSnapshot AsOfNow(LatheSnapshot view, TimeSpan age) =>
        age < Lapse
            ? view
            : view with
            {
                Status = Activity.Offline,
                SecondsSinceData = Math.Round(age.TotalSeconds),
                Effective = null,
                Problems = [$"the service {view.Owner!.Name} is silent"],
            };

    /// <summary>Null for what no service of ours has sent.</summary>
    private static Message? MessageIn(ReadOnlySequence<byte> payload)
    {
        var json = new Utf8JsonReader(payload);
        try
        {
            var message = payload.Length > MostBytes ? null : JsonSerializer.Deserialize<Message>(ref json, Strict);
            return message is { Instance: not null, Service.Name: not null, Lathes: not null } ? message : null;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static bool IsWhole(LatheSnapshot? view) =>
        view?.Tools.Contains(null) == false && !view.Alerts.Contains(null);

    private static bool HasRoom<TKey, TValue>(ConcurrentDictionary<TKey, TValue> known, TKey key, int most)
        where TKey : notnull => known.ContainsKey(key) || known.Count < most;

    private void ForgetTheSilent(IReadOnlyList<Lathe> own)
    {
        foreach (var gone in services.Where(entry => time.GetElapsedTime(entry.Value.Heard) > Lapse))
            services.TryRemove(gone);
        foreach (var view in views)
        {
            var age = time.GetElapsedTime(view.Value.Heard);
            var hasMoved = age > Lapse && IsClaimedElsewhere(view.Key, own);
            if (hasMoved || age > Forget)
                views.TryRemove(view);
        }
    }

    /// <summary>The lathe has moved to another service, or its own service is alive and no longer lists it.</summary>
    private bool IsClaimedElsewhere((string Service, string Lathe) key, IReadOnlyList<Lathe> own) =>
        own.Any(lathe => lathe.Machine.Id == key.Lathe)
        || services.Values.Any(service => service.Claims.Contains(key.Lathe) != (service.Peer.Name == key.Service));

    private void NameRivals(IReadOnlyList<Lathe> own)
    {
        var others = services.Values;
        foreach (var lathe in own)
        {
            var rivals = others.Where(other => other.Claims.Contains(lathe.Machine.Id));
            lathe.SetRival(rivals.Select(rival => rival.Peer.Name).Min(StringComparer.Ordinal));
        }
    }

    private async Task ShowAsync(IReadOnlyList<Lathe> own, CancellationToken stop)
    {
        foreach (var some in own.Chunk(LathesAMessage))
            await SayAsync(new(instance, self, Claims: null, [.. some.Select(lathe => lathe.Snapshot())]), stop);
    }

    private async Task SayAsync(Message message, CancellationToken stop)
    {
        var payload = JsonSerializer.SerializeToUtf8Bytes(message, Json.Compact);
        await bus.PublishAsync($"cncadvisor/{self.Name}/floor", payload, stop)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private void Read(string topic, ReadOnlySequence<byte> payload)
    {
        if (MessageIn(payload) is not { } message || message.Instance == instance)
            return;
        var url = message.Service.Url;
        var peer = message.Service with { Url = ServiceIdentity.IsWebAddress(url) ? url : null };
        if (message.Claims is not null && HasRoom(services, message.Instance, MostPeers))
            services[message.Instance] = (peer, [.. message.Claims], time.GetTimestamp());
        foreach (var view in message.Lathes.Where(IsWhole))
        {
            if (HasRoom(views, (peer.Name, view.Id), MostLathes))
                views[(peer.Name, view.Id)] = (view with { Owner = peer }, time.GetTimestamp());
        }
    }

    private sealed record Message(string Instance, PeerService Service, string[]? Claims, LatheSnapshot[] Lathes);
}
