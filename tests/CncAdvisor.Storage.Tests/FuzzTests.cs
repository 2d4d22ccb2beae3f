using System.IO.Compression;
using System.Text;
using CncAdvisor.Storage.Files;
using CncAdvisor.Storage.Sessions;
using CncAdvisor.Storage.Tables;

namespace CncAdvisor.Storage.Tests;

/// <summary>A damaged file is read and replayed, or refused as bad input. Nothing else may happen.</summary>
public sealed class FuzzTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public Task Session_tables()
    {
        using var text = new StringWriter();
        SessionTable.Write(Examples.Parts(1).OfType<Sample>().Where((_, i) => i % 3 == 0), text);
        return SurvivesAsync(Encoding.UTF8.GetBytes(text.ToString()), path => Replay(path, null));
    }

    [Fact]
    public Task Mtconnect_logs()
    {
        var profile = JsonFile.ReadProfile("okuma-lathe");
        return SurvivesAsync(Encoding.UTF8.GetBytes(MtconnectLogTests.Log), path => Replay(path, profile));
    }

    [Fact]
    public Task Wear_logs() =>
        SurvivesAsync(File.ReadAllBytes(Path.Combine(Needs.Root, "examples/wear-log.csv")), path =>
            WearLogFile.Read(path)
        );

    [Fact]
    public Task Trials() =>
        SurvivesAsync(File.ReadAllBytes(Path.Combine(Needs.Root, "examples/trials.csv")), path =>
            TrialsFile.Read(path, 0.4)
        );

    [Fact]
    public Task Profiles() =>
        SurvivesAsync(File.ReadAllBytes(Path.Combine(Links.Signals.Profile.Folder, "sinumerik.json")), path =>
            JsonFile.ReadProfile(path)
        );

    [Theory, InlineData(true), InlineData(false)]
    public Task Recordings(bool packed)
    {
        RecordingTests.Record(scratch.Folder, Examples.Parts(3), new() { RotateHours = 0.02 });
        var file = Recording.List(scratch.Folder)[1].Path;
        using var plain = new MemoryStream();
        using (var gzip = new GZipStream(File.OpenRead(file), CompressionMode.Decompress))
            gzip.CopyTo(plain);
        return SurvivesAsync(packed ? File.ReadAllBytes(file) : plain.ToArray(), path =>
        {
            var bytes = File.ReadAllBytes(path);
            using (
                Stream target = packed ? File.Create(path) : new GZipStream(File.Create(path), CompressionLevel.Fastest)
            )
                target.Write(bytes);
            Replay(path, null);
        });
    }

    private static void Replay(string path, Links.Signals.Profile? profile)
    {
        using var session = new Session(path, profile);
        var advisor = new Advisor(session.Header?.Settings ?? Examples.Settings, session.Header?.State);
        foreach (var input in session.Inputs())
            advisor.Apply(input);
    }

    private Task SurvivesAsync(byte[] good, Action<string> read) =>
        Task.Run(() =>
            {
                read(scratch.Write("good", good));
                var faults = Damage
                    .Of(good, Needs.Rounds(500, 20_000))
                    .Select(bytes => Record.Exception(() => read(scratch.Write("damaged", bytes))))
                    .OfType<Exception>()
                    .ToList();
                Assert.True(
                    faults.TrueForAll(fault => fault is InputException),
                    string.Join(
                        '\n',
                        faults.Where(fault => fault is not InputException).DistinctBy(fault => fault.StackTrace)
                    )
                );
                Assert.NotEmpty(faults);
            })
            .WaitAsync(TimeSpan.FromMinutes(Needs.Rounds(3, 30)));
}
