using CncAdvisor.Advising;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Fitting;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Replay;
using CncAdvisor.Shop.SetUp;
using CncAdvisor.Storage.Files;
using CncAdvisor.Storage.Sessions;
using CncAdvisor.Storage.State;
using CncAdvisor.Storage.Tables;

namespace CncAdvisor.Tests;

/// <summary>The files in tests/fixtures were written by released versions. They are never regenerated; a new format adds a folder.</summary>
public class StoredFormatTests
{
    private static string V1(string name) => Path.Combine(Needs.Root, "tests/fixtures/v1", name);

    private static string V2(string name) => Path.Combine(Needs.Root, "tests/fixtures/v2", name);

    private static string V3(string name) => Path.Combine(Needs.Root, "tests/fixtures/v3", name);

    private static string V4(string name) => Path.Combine(Needs.Root, "tests/fixtures/v4", name);

    private static string V5(string name) => Path.Combine(Needs.Root, "tests/fixtures/v5", name);

    private static string V7(string name) => Path.Combine(Needs.Root, "tests/fixtures/v7", name);

    [Fact]
    public void A_version_1_database_opens_whole_and_its_edge_is_resumed()
    {
        using var scratch = new Scratch();
        File.Copy(V1(Database.FileName), scratch.At(Database.FileName));
        using var database = new Database(scratch.Folder);
        var history = new History(database);
        var passes = history.Latest<Pass>("lathe-1", "1", 1000);

        Assert.Equal(53, passes.Count);
        Assert.Equal(0.29, history.Latest<EdgeEnded>("lathe-1", "1", 10)[0].Event.MeasuredWearMm);
        Assert.Contains(history.Advice("lathe-1", 1000), record =>
            record is { Acknowledged: not null, InEffect: not null }
        );
        Assert.Contains(history.AuditLog(100), entry => entry.Action == "edge change");
        Assert.Equal(Role.Supervisor, new Users(database).Find("supervisor")!.Role);

        var advisor = new Advisor(JsonFile.Read<Plant>(V1("plant.json")).Machines[0], history.LoadState("lathe-1"));
        Assert.Equal(passes[^1].Event.WearMm!.Value, advisor.Outlook("O1001", "1")!.Value.Wear.Value, 0.005);
    }

    [Fact]
    public void A_version_1_recording_opens_whole()
    {
        using var session = new Session(V1("recording.jsonl.gz"));
        var replayer = new Replayer(session);

        Assert.Equal(53, replayer.Events().Count(happened => happened is Pass));
        Assert.Equal((2122, null), (replayer.Samples, session.Warning));
    }

    [Fact]
    public void A_version_2_recording_opens_whole_with_what_had_been_learned()
    {
        using var session = new Session(V2("recording.jsonl.gz"));
        var replayer = new Replayer(session);

        Assert.Equal(
            OperationKind.Threading,
            SetUpSheet.Operations(replayer.Advisor.State, replayer.Advisor.Settings)[3].Kind
        );
        Assert.Equal(35, replayer.Events().Count(happened => happened is Pass));
        Assert.Equal((672, null), (replayer.Samples, session.Warning));
    }

    [Fact]
    public void A_database_with_learned_operations_resumes_their_cuts_and_their_edges()
    {
        using var scratch = new Scratch();
        File.Copy(V2(Database.FileName), scratch.At(Database.FileName));
        using var database = new Database(scratch.Folder);
        var history = new History(database);

        var advisor = new Advisor(JsonFile.Read<Plant>(V2("plant.json")).Machines[0], history.LoadState("lathe-1"));

        var last = history.Latest<Pass>("lathe-1", "1", 1)[0].Event;
        Assert.Equal(last.WearMm!.Value, advisor.Outlook(last.Program, "1")!.Value.Wear.Value, 0.005);
        Assert.Equal(
            [true, true, true, true, true],
            SetUpSheet.Operations(advisor.State, advisor.Settings).Select(operation => operation.Learned)
        );
    }

    [Fact]
    public void A_version_1_database_stays_closed_when_its_users_are_removed()
    {
        using var scratch = new Scratch();
        File.Copy(V1(Database.FileName), scratch.At(Database.FileName));
        using var database = new Database(scratch.Folder);
        var users = new Users(database);

        users.All().ForEach(user => users.Remove(user.Name));

        Assert.True(users.NeedSignIn());
    }

    [Fact]
    public void An_edge_from_a_version_1_database_takes_an_entry_and_its_undo()
    {
        using var scratch = new Scratch();
        File.Copy(V1(Database.FileName), scratch.At(Database.FileName));
        using var database = new Database(scratch.Folder);
        var state = new History(database).LoadState("lathe-1");
        var advisor = new Advisor(JsonFile.Read<Plant>(V1("plant.json")).Machines[0], state);
        var before = advisor.Outlook("O1001", "1");

        advisor.Apply(new EdgeChanged("1"));
        Assert.NotEqual(before, advisor.Outlook("O1001", "1"));
        advisor.Apply(new EntryUndone("1"));

        Assert.Equal(before, advisor.Outlook("O1001", "1"));
    }

    [Fact]
    public void A_version_3_recording_opens_whole_with_its_entries_and_their_corrections()
    {
        using var session = new Session(V3("recording.jsonl.gz"));
        var replayer = new Replayer(session);
        var events = replayer.Events().ToList();

        Assert.Equal(20, events.OfType<Pass>().Count());
        Assert.Equal((373, null), (replayer.Samples, session.Warning));
        Assert.Empty(events.OfType<Refusal>());
        Assert.Equal([0.09, 4, 0.8], replayer.Advisor.Entries("2").Select(entry => entry.RaUm));
    }

    [Fact]
    public void A_database_with_entries_keeps_them_open_to_correction()
    {
        using var scratch = new Scratch();
        File.Copy(V3(Database.FileName), scratch.At(Database.FileName));
        using var database = new Database(scratch.Folder);
        var state = new History(database).LoadState("lathe-1");
        var advisor = new Advisor(JsonFile.Read<Plant>(V3("plant.json")).Machines[0], state);

        Assert.Equal(
            [EntryStatus.Queried, EntryStatus.Undone, EntryStatus.Taken],
            advisor.Entries("2").Select(entry => entry.Status)
        );
        Assert.Equal(10, advisor.Apply(new EntryUndone("1")).OfType<Revised>().Single().Passes.Count);
        Assert.True(new Users(database).NeedSignIn());
    }

    /// <summary>The stored tool has measured edges, and today's entry gives this cut many times the former life.</summary>
    [Fact]
    public void A_tool_on_a_library_entry_expects_the_same_life_after_the_entry_was_corrected()
    {
        using var scratch = new Scratch();
        File.Copy(V1(Database.FileName), scratch.At(Database.FileName));
        using var database = new Database(scratch.Folder);
        var settings = JsonFile.Read<Plant>(V1("plant.json")).Machines[0];
        var job = settings.Operations[0].Job!;
        var entry = ModelLibrary.EntryNamed("stainless/carbide")!;
        double PartsOfANewEdge(CuttingModel laws)
        {
            var named = job with { Model = laws with { Library = "stainless/carbide" } };
            var advisor = new Advisor(Examples.SettingsFor(named), new History(database).LoadState("lathe-1"));
            advisor.Apply(new EdgeChanged("1"));
            return Outcome.Programmed(named, 0)!.PartsPerEdge / Math.Exp(advisor.State.Tools["1"].Wear!.Rate.Mean);
        }

        Assert.Equal(1, PartsOfANewEdge(entry.Laws) / PartsOfANewEdge(entry.FormerLaws!), 0.3);
    }

    [Fact]
    public void A_version_4_recording_opens_whole_with_what_the_pool_said()
    {
        using var session = new Session(V4("recording.jsonl.gz"));
        var replayer = new Replayer(session);
        var events = replayer.Events().ToList();

        Assert.Equal((20, null), (events.OfType<Pass>().Count(), session.Warning));
        Assert.Contains(events.OfType<AdviceIssued>(), issued => issued.Advice.Note?.Contains("on 1 lathe") == true);
    }

    [Fact]
    public void A_database_with_experience_resumes_it_and_its_edges()
    {
        using var scratch = new Scratch();
        File.Copy(V4(Database.FileName), scratch.At(Database.FileName));
        using var database = new Database(scratch.Folder);
        var history = new History(database);

        var advisor = new Advisor(JsonFile.Read<Plant>(V4("plant.json")).Machines[0], history.LoadState("lathe-1"));

        var last = history.Latest<Pass>("lathe-1", "1", 1)[0].Event;
        Assert.Equal(last.WearMm!.Value, advisor.Outlook(last.Program, "1")!.Value.Wear.Value, 0.005);
        Assert.Equal(2, advisor.State.Tools["1"].Wear!.Experience.Values.Single().Measured);
    }

    /// <summary>The key in the fixture was made for it, and guards nothing else.</summary>
    [Fact]
    public void A_version_4_database_keeps_its_set_up_notices_and_edges_through_a_backup_to_another_folder()
    {
        using var scratch = new Scratch();
        foreach (var file in Directory.GetFiles(V5(""), "*", SearchOption.AllDirectories))
            scratch.Write(Path.Combine("old", Path.GetRelativePath(V5(""), file)), File.ReadAllBytes(file));
        DataFolder.Backup(scratch.At("old"), scratch.At("backup.zip"), withSessions: false);
        Directory.Delete(scratch.At("old"), recursive: true);
        DataFolder.Restore(scratch.At("backup.zip"), scratch.At("new"));
        using var database = new Database(scratch.At("new"));
        var store = new Settings(database);

        var belongings = new Secrets(scratch.At("new"), store).Belongings();
        var plant = Layers.Of(PlantText.Read(V5("plant.json"), new()), store.All(), belongings).Plant;

        var learn = plant.Machines[0].Learn!;
        Assert.Equal((40, "2"), (learn.Tools.Single().PartsPerEdge, learn.FileOf("O2001")!.Operations.Single().Tool));
        Assert.EndsWith("/fixture", plant.Notify.Single().Webhook!.Reveal());
        Assert.Equal(
            "entryRefused",
            new WaitingNotices(database).Next(plant.Notify[0].Receivers(null).Single().Key)!.Kind
        );
        var runs = new EdgeBook(database).Runs("lathe-1", DateTimeOffset.UnixEpoch, DateTimeOffset.MaxValue);
        Assert.Equal([(4, 145.0), (4, 146.0)], runs.Select(run => (run.Parts, run.Seconds)));
    }

    [Fact]
    public void A_version_6_database_keeps_its_totals_its_clock_its_requests_and_what_was_set_aside()
    {
        using var scratch = new Scratch();
        File.Copy(V7(Database.FileName), scratch.At(Database.FileName));
        using var database = new Database(scratch.Folder);
        var history = new History(database);
        var passes = history.Latest<Pass>("lathe-1", "1", 100).ConvertAll(stored => stored.Event);
        var advisor = new Advisor(JsonFile.Read<Plant>(V7("plant.json")).Machines[0], history.LoadState("lathe-1"));

        // Only the totals of whole hours can then answer.
        database.Run("DELETE FROM passes");
        var made = new ProductionBook(database).Between("lathe-1", DateTimeOffset.UnixEpoch, DateTimeOffset.MaxValue);

        Assert.True(made.Spent.Cost > 0);
        Assert.Equal(passes.Sum(pass => pass.Spent?.Cost ?? 0), made.Spent.Cost, 1e-6);
        Assert.Equal(passes[^1].WearMm!.Value, advisor.Outlook("O2", "1")!.Value.Wear.Value, 0.005);
        Assert.True(advisor.State.Guard.Held);
        Assert.Equal(2026, new ClockRecord(database).Load()!.Believed.Year);
        Assert.NotNull(new RequestLog(database).Find("local", "fixture")!.Answer);
        Assert.Contains("table passes", database.SetAsideRows(DateTimeOffset.MinValue).Single().InWords());
    }

    [Fact]
    public void A_version_2_wear_model_opens_whole_and_estimates_the_log_that_it_was_fitted_to()
    {
        var model = JsonFile.Read<WearModel>(V4("wear.json"));

        Assert.True(model is { Version: 2, Direct: not null, MostDisagreement: > 0, LoadShare: > 0 });
        var rows = WearLogFile.Read(Path.Combine(Needs.Root, "examples/wear-log.csv"));
        var score = WearEvaluation.Score(rows.Select(row => row.WearMm).Zip(WearLog.Estimate(rows, model)));
        Assert.InRange(score.RmseMm, 0, 0.03);
    }

    [Fact]
    public void Version_1_models_open_and_predict()
    {
        Assert.Equal(20.58, JsonFile.Read<WearModel>(V1("wear.json")).Life!.At(new(240, 0.26, 1.5), null), 0.01);
        Assert.Equal(7.2, JsonFile.Read<Network>(V1("roughness.network.json")).At(230, 0.22, 1.5, 0.1), 0.6);
    }

    [Fact]
    public void A_version_1_recording_can_be_replayed_against_the_simulator()
    {
        using var session = new Session(V1("recording.jsonl.gz"));

        var (tallies, _) = WhatIf.Run(new Replayer(session), new ReplayChanges());

        Assert.InRange(tallies[0].Parts, 52, 53);
        Assert.Equal(tallies[1].CostPerPart, tallies[2].CostPerPart);
    }
}
