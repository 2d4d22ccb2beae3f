using CncAdvisor.Advising;
using CncAdvisor.Advising.Questions;
using CncAdvisor.Shop.Access;
using CncAdvisor.Shop.SetUp;
using CncAdvisor.Shop.Watching;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Deciding;

/// <summary>One row of the list "Needs an engineer".</summary>
public sealed record EngineerRow(string Machine, string? Line, Question Question);

/// <summary>All that waits for a yes on this service's lathes.</summary>
public sealed class EngineerList(IMachines machines, Authority authority, LatheActions actions, SetUpAccess setUp)
{
    /// <summary>The least role that may say yes.</summary>
    public static Role RoleFor(QuestionKind kind) =>
        kind is QuestionKind.Ceiling or QuestionKind.QueriedReading ? Role.Supervisor : Role.Engineer;

    public IReadOnlyList<Question> Of(string id) => (machines.Find(id) as ILiveLathe)?.Questions ?? [];

    /// <param name="line">Null or empty for all.</param>
    public List<EngineerRow> Rows(string? line = null) =>
        [
            .. from lathe in machines.All
            where string.IsNullOrEmpty(line) || lathe.Line == line
            from question in Of(lathe.Id)
            select new EngineerRow(lathe.Id, lathe.Line, question),
        ];

    /// <summary>Says yes to all that holds an operation back, as far as the caller's role goes: a supervisor only lifts a ceiling.</summary>
    public void Confirm(Caller who, string id, string program, string tool)
    {
        bool IsIt(string otherProgram, string otherTool) =>
            otherTool == tool && otherProgram.Equals(program, StringComparison.OrdinalIgnoreCase);
        if ((machines.Get(id) as ILiveLathe)?.Operations().Any(seen => IsIt(seen.Program, seen.Tool)) != true)
            throw new RejectedException(
                Rejection.NotFound,
                $"Tool {tool} has not cut in {program} on {id}; name an operation that has run."
            );

        if (authority.RoleOf(who) >= Role.Engineer)
            actions.Give(who, id, new OperationConfirmed(program, tool));
        else if (Of(id).Any(open => open.Kind == QuestionKind.Ceiling && IsIt(open.Program, open.Tool)))
            actions.Give(who, id, new OperationConfirmed(program, tool, QuestionKind.Ceiling));
        else
            throw RejectedException.Needs(Role.Engineer);
    }

    /// <summary>Says yes to one row.</summary>
    /// <param name="answered">The row's question, with a new program's material and counts as they should be.</param>
    public async Task AnswerAsync(Caller who, string id, Question answered)
    {
        authority.Require(who, RoleFor(answered.Kind));
        var lathe = machines.Get(id);
        if (Of(id).FirstOrDefault(open => open.Key == answered.Key)?.Happened != answered.Happened)
            throw new RejectedException(
                Rejection.Conflict,
                "That row has been answered or has changed; look at the list as it is now."
            );
        if (answered.Kind == QuestionKind.QueriedReading)
        {
            actions.Give(who, id, new EntryConfirmed(answered.Tool, answered.Entry));
            return;
        }
        if (answered.Counts.FirstOrDefault(count => !(count.PartsPerEdge > 0)) is { } none)
            throw new InputException($"Give the parts that an edge of tool {none.Tool} makes, as a number above 0.");

        // A correction comes first, so that one that is refused confirms nothing.
        if (Corrections(lathe, answered) is [_, ..] values)
        {
            await setUp.ChangeAsync(who, values);
            who = who with { Seen = null };
        }
        actions.Give(who, id, new OperationConfirmed(answered.Program, answered.Tool, answered.Kind));
    }

    /// <summary>A corrected count becomes an entry for this program, with all else as in the entry for any program.</summary>
    private static NewValue[] Corrections(IMachine lathe, Question answered)
    {
        if (lathe.Settings.Learn is not { } learn)
            return [];

        var program = answered.Program;
        var counts =
            from count in answered.Counts
            let entry = learn.EntryFor(program, count.Tool)
            where entry is not null && entry.PartsPerEdge != count.PartsPerEdge
            let own = entry with
            {
                Program = program,
                PartsPerEdge = count.PartsPerEdge,
            }
            select NewValue.Of(Keys.OfTool(lathe.Id, program, count.Tool), own);
        return answered.Material is { } material && material != learn.MaterialIn(program)
            ? [new(Keys.OfProgramMaterial(lathe.Id, program), material), .. counts]
            : [.. counts];
    }
}
