using System.Text.Json;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Savings;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.Storage.State;

/// <summary>What each edge made. It is summed up from the stored passes after the edge has come out, away from advice.</summary>
public sealed class EdgeBook(Database database)
{
    private const string RunColumns =
        "at, tool, program, edits, advised, in_trial, parts, seconds, edge_share, estimated_saving, made, rowid";

    /// <summary>The record at 100% is needed long after its passes have gone.</summary>
    private static readonly TimeSpan LeastKept = TimeSpan.FromDays(730);

    /// <summary>Sums up the edges that wait for it, oldest first, up to a count.</summary>
    public void CatchUp(int mostEdges)
    {
        var waiting = database.WholeRows(
            "edges",
            row => new Waiting(
                row.GetInt64(3),
                HistoryTables.Events<EdgeEnded>().Read(row),
                row.GetString(1),
                row.GetString(2)
            ),
            "SELECT at, json, machine, rowid FROM edges WHERE summed_up IS NULL ORDER BY at LIMIT $1",
            mostEdges
        );
        waiting.ForEach(SumUp);
    }

    /// <summary>The edges that ended in a span of time, and the earlier ones that they are compared with. Oldest first.</summary>
    public List<EdgeRun> Runs(string machine, DateTimeOffset from, DateTimeOffset to) =>
        database.WholeRows(
            "edge_runs",
            RunIn,
            $"""
            SELECT {RunColumns} FROM edge_runs
            WHERE machine = $1 AND at < $3 AND (at >= $2 OR NOT advised OR in_trial) ORDER BY at
            """,
            machine,
            from,
            to
        );

    /// <summary>Sets aside every row that cannot be read.</summary>
    public void ReadAll() =>
        database.WholeRows("edge_runs", row => RunIn(row).Parts, $"SELECT {RunColumns} FROM edge_runs");

    public void Add(string machine, int edge, EdgeRun run) =>
        database.Run(
            "INSERT INTO edge_runs VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)",
            machine,
            run.EndedAt,
            run.Tool,
            edge,
            run.Program,
            run.Edits,
            run.RanUnder == RanUnder.Advice,
            run.InTrial,
            run.Parts,
            run.Seconds,
            run.EdgeShare,
            run.EstimatedSaving,
            JsonSerializer.Serialize(run.Made.SelectMany(made => new[] { made.Quarter, made.Parts }))
        );

    /// <summary>A correction is about to replace so many of a tool's edges.</summary>
    public void ForgetNewest(string machine, string tool, int edges) =>
        database.Run(
            """
            DELETE FROM edge_runs WHERE machine = $1 AND tool = $2 AND (at, edge) IN
                (SELECT at, iif(json_valid(json), json ->> 'edge', NULL) FROM edges
                    WHERE machine = $1 AND tool = $2 ORDER BY rowid DESC LIMIT $3)
            """,
            machine,
            tool,
            edges
        );

    public void Prune(string machine, DateTimeOffset now, TimeSpan historyKept) =>
        database.Run(
            "DELETE FROM edge_runs WHERE machine = $1 AND at < $2",
            machine,
            now - (historyKept > LeastKept ? historyKept : LeastKept)
        );

    private static EdgeRun RunIn(SqliteDataReader row) =>
        new()
        {
            EndedAt = row.Time(0),
            Tool = row.GetString(1),
            Program = row.GetString(2),
            Edits = row.GetInt32(3),
            RanUnder = row.GetBoolean(4) ? RanUnder.Advice : RanUnder.Program,
            InTrial = row.GetBoolean(5),
            Parts = row.GetInt32(6),
            Seconds = row.GetDouble(7),
            EdgeShare = row.GetDouble(8),
            EstimatedSaving = row.GetDouble(9),
            Made = [.. row.Parsed<int[]>(10).Chunk(2).Select(PartsIn)],
        };

    private static PartsAt PartsIn(int[] pair) => new(Quarter: pair[0], Parts: pair[1]);

    private void SumUp(Waiting edge)
    {
        var (endedAt, ended) = edge.Stored;
        var runs = EdgeRuns.Of(new(endedAt, ended), PassesUpTo(edge.Machine, ended));
        database.InTransaction(() =>
        {
            // A correction may have replaced the edge meanwhile, and its successor then waits in turn.
            const string Claim = "UPDATE edges SET summed_up = 1 WHERE rowid = $1 AND at = $2 AND json = $3";
            if (database.Run(Claim, edge.Row, endedAt, edge.Json) > 0)
                runs.ForEach(run => Add(edge.Machine, ended.Edge, run));
        });
    }

    /// <summary>The edge's passes, oldest first.</summary>
    private List<Timed<Pass>> PassesUpTo(string machine, EdgeEnded ended)
    {
        var newestFirst = database.WholeRows(
            "passes",
            row => new Timed<Pass>(row.Time(0), row.Parsed<Pass>(1)),
            """
            SELECT at, json, rowid FROM passes WHERE machine = $1 AND tool = $2 AND iif(json_valid(json), json ->> 'edge' <= $3, TRUE)
            ORDER BY at DESC, rowid DESC LIMIT $4
            """,
            machine,
            ended.Tool,
            ended.Edge,
            ended.Passes
        );
        newestFirst.Reverse();
        return newestFirst;
    }

    private sealed record Waiting(long Row, Stored<EdgeEnded> Stored, string Json, string Machine);
}
