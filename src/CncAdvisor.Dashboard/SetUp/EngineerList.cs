using CncAdvisor.Advising;
using CncAdvisor.Advising.Questions;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Http;

namespace CncAdvisor.Dashboard.SetUp;

/// <summary>One row of the list "Needs an engineer".</summary>
internal sealed record EngineerRow(string Machine, string? Line, Question Question);

/// <summary>All that waits for a yes on this service's lathes, for the page and the API alike. An answer returns null when it is done.</summary>
internal sealed class EngineerList(IFloor floor, Accounts accounts, Actions actions, Engineering engineering)
{
    /// <summary>The least role that may say yes.</summary>
    public static Role RoleFor(QuestionKind kind) =>
        kind is QuestionKind.Ceiling or QuestionKind.QueriedReading ? Role.Supervisor : Role.Engineer;

    public IReadOnlyList<Question> Of(string id) => (floor.Find(id) as ILatheInsight)?.Questions ?? [];

    public List<EngineerRow> Among(IEnumerable<LatheView> lathes) =>
        [
            .. from lathe in lathes
            where lathe.Owner is null
            from question in Of(lathe.Id)
            select new EngineerRow(lathe.Id, lathe.Line, question),
        ];

    /// <summary>Says yes to all that holds an operation back, as far as the visitor's role goes: a supervisor only lifts a ceiling.</summary>
    public Denial? Confirm(Visitor who, string id, string program, string tool)
    {
        if (floor.Find(id) is not { } lathe)
            return Denial.NoLathe(id);

        bool IsIt(string otherProgram, string otherTool) =>
            otherTool == tool && otherProgram.Equals(program, StringComparison.OrdinalIgnoreCase);
        if ((lathe as ILatheInsight)?.Operations().Any(seen => IsIt(seen.Program, seen.Tool)) != true)
            return new(
                StatusCodes.Status404NotFound,
                $"Tool {tool} has not cut in {program} on {id}; name an operation that has run."
            );
        if (accounts.RoleOf(who) >= Role.Engineer)
            return actions.Give(who, id, new OperationConfirmed(program, tool));

        return Of(id).Any(open => open.Kind == QuestionKind.Ceiling && IsIt(open.Program, open.Tool))
            ? actions.Give(who, id, new OperationConfirmed(program, tool, QuestionKind.Ceiling))
            : Denial.Needs(Role.Engineer);
    }

    /// <summary>Says yes to one row.</summary>
    /// <param name="answered">The row's question, with a new program's material and counts as they should be.</param>
    public async Task<Denial?> AnswerAsync(Visitor who, string id, Question answered)
    {
        if (!(accounts.RoleOf(who) >= RoleFor(answered.Kind)))
            return Denial.Needs(RoleFor(answered.Kind));
        if (Of(id).FirstOrDefault(open => open.Key == answered.Key)?.Happened != answered.Happened)
            return new(
                StatusCodes.Status409Conflict,
                "That row has been answered or has changed; look at the list as it is now."
            );
        if (answered.Kind == QuestionKind.QueriedReading)
            return actions.Give(who, id, new EntryConfirmed(answered.Tool, answered.Entry));

        if (answered.Counts.FirstOrDefault(count => !(count.PartsPerEdge > 0)) is { } none)
            return new(
                StatusCodes.Status400BadRequest,
                $"Give the parts that an edge of tool {none.Tool} makes, as a number above 0."
            );

        // A correction comes first, so that one that is refused confirms nothing.
        var refusal = Corrections(id, answered) is [_, ..] values ? await engineering.ChangeAsync(who, values) : null;
        return refusal ?? actions.Give(who, id, new OperationConfirmed(answered.Program, answered.Tool, answered.Kind));
    }

    /// <summary>A corrected count becomes an entry for this program, with all else as in the entry for any program.</summary>
    private NewValue[] Corrections(string id, Question answered)
    {
        if (floor.Find(id)?.Settings.Learn is not { } learn)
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
            select new NewValue(Keys.OfTool(id, program, count.Tool), Json.ToNode(own));
        return answered.Material is { } material && material != learn.MaterialIn(program)
            ? [new(Keys.OfProgramMaterial(id, program), material), .. counts]
            : [.. counts];
    }
}
