using CncAdvisor.Machining;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Storage.Tests;

public sealed class HistoryTests : IDisposable
{
    private static readonly DateTimeOffset Start = new(2026, 3, 2, 0, 0, 0, TimeSpan.Zero);

    private readonly Scratch scratch = new();
    private readonly Database database;
    private readonly History history;
    private readonly ProductionBook book;

    /// <summary>Each stands for a pass that cost its number, a complete cycle and an incomplete one.</summary>
    private readonly List<(DateTimeOffset At, int Cost)> made = [];

    public HistoryTests()
    {
        database = new(scratch.Folder);
        (history, book) = (new(database), new(database));
    }

    public void Dispose()
    {
        database.Dispose();
        scratch.Dispose();
    }

    private void Make(IEnumerable<DateTimeOffset> times) =>
        database.InTransaction(() =>
        {
            foreach (var at in times)
            {
                made.Add((at, made.Count + 1));
                history.Add(
                    "a",
                    at,
                    new Pass
                    {
                        Program = "O1",
                        Tool = "1",
                        Edge = made.Count,
                        Spent = new(1, made.Count, 0),
                        Programmed = new(2, 0, 3),
                    }
                );
                history.Add("a", at, new Cycle("O1", at, 60, Complete: true));
                history.Add("a", at, new Cycle("O1", at, 60, Complete: false));
                history.Add("b", at, new Cycle("O1", at, 60, Complete: true));
            }
        });

    private void SumUp(int hours)
    {
        while (hours-- > 0 && book.SumUpNextHour("a", Start.AddDays(9))) { }
    }

    [Fact]
    public void Production_over_any_span_is_the_sum_of_its_passes_however_many_hours_have_been_summed_up()
    {
        var chance = new Chance(1);
        DateTimeOffset AnyTime() => Start.AddMinutes(15 * chance.Below(200));
        for (var round = 0; round < 30; round++)
        {
            Make(Enumerable.Range(0, 8).Select(_ => AnyTime()));
            SumUp(chance.Below(40));
            if (round % 10 == 9)
            {
                var before = Start.AddMinutes(20 * round + 7);
                history.Prune("a", before);
                made.RemoveAll(part => part.At < before);
            }

            for (var span = 0; span < 10; span++)
            {
                var (from, to) = (AnyTime(), AnyTime());
                var inside = made.FindAll(part => part.At >= from && part.At < to);
                var expected = new Production(
                    inside.Count,
                    0,
                    new(inside.Count, inside.Sum(part => part.Cost), 0),
                    new(2 * inside.Count, 0, 3 * inside.Count)
                );
                Assert.Equal(expected, book.Between("a", from, to));
            }
        }
        Assert.NotEmpty(database.Query(row => row[0], "SELECT hour FROM hour_totals"));
    }

    [Fact]
    public void A_cursor_gives_each_row_of_a_span_once_while_rows_are_added()
    {
        Make(Enumerable.Range(0, 50).Select(i => Start.AddMinutes(i / 5)));
        var window = new Window(7) { From = Start.AddMinutes(1), To = Start.AddMinutes(9) };

        var edges = new List<int>();
        for (
            var page = history.Events<Pass>("a", null, window);
            ;
            page = history.Events<Pass>("a", null, window with { Cursor = page.Older })
        )
        {
            edges.InsertRange(0, page.Rows.Select(row => row.Event.Edge));
            Make([Start.AddMinutes(8.5)]);
            if (page.Older is null)
                break;
        }

        Assert.Equal(Enumerable.Range(6, 40), edges);
        Assert.Throws<InputException>(() => history.Events<Pass>("a", null, window with { Cursor = "next" }));
    }

    [
        Theory,
        InlineData("'{\"tool\": '"),
        InlineData("'null'"),
        InlineData("'{}'"),
        InlineData("x'00ff'"),
        InlineData("7")
    ]
    public void A_damaged_row_is_set_aside_and_named_and_the_rest_is_read(string garbage)
    {
        Make(Enumerable.Range(0, 5).Select(i => Start.AddMinutes(i)));
        history.Add("a", Start, new EdgeEnded("1", 5, 5, 1, null, null));
        database.Run($"UPDATE passes SET json = {garbage} WHERE rowid = 4");
        database.Run($"UPDATE edges SET json = {garbage}");

        Assert.Equal(11, book.Between("a", Start, Start.AddDays(1)).Spent.Cost);
        history.Add("a", Start, new Revised("1") { Passes = [new(5, 1, 0.1, 0, 0.2), new(5, 2, 0.2, 0, 0.3)] });
        new EdgeBook(database).CatchUp(10);

        Assert.Equal(3, history.Latest<Pass>("a", null, 3).Count);
        Assert.Equal(
            ["row 1 of the table edges (a)", "row 4 of the table passes (a)"],
            database.SetAsideRows(Start).Select(rows => rows.Place())
        );
    }

    [Fact]
    public void A_damaged_role_lets_nobody_in()
    {
        var users = new Users(database);
        users.Save(new("guest", Role.Viewer, "hash"));
        database.Run("UPDATE users SET role = '7'; DELETE FROM needs_sign_in");

        Assert.Null(users.Find("guest"));
        Assert.True(users.NeedSignIn());
    }

    [Fact]
    public async Task A_report_that_is_being_read_holds_up_neither_a_sign_in_nor_a_commit()
    {
        Make([Start]);
        using SemaphoreSlim reading = new(0),
            done = new(0);
        var report = Task.Run(() =>
            database.Query(
                _ => (reading.Release(), done.Wait(TimeSpan.FromMinutes(2))).Item2,
                "SELECT json FROM passes"
            )
        );
        await reading.WaitAsync();

        Assert.False(new Users(database).NeedSignIn());
        Make([Start]);

        Assert.False(report.IsCompleted);
        done.Release();
        Assert.Equal([true], await report);
    }
}
