using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Advising.Tooling;

/// <summary>The cycles of a program that ran while nothing was heard, as a cutting of one of its tools.</summary>
internal static class UnseenCutting
{
    /// <summary>They are taken to have run as the program's last pass did.</summary>
    public static Cutting Of(UnseenCycles unseen, string program, CutHabit habit, Ledger ledger)
    {
        var usual = new Cutting
        {
            Place = new(program, Call: 0),
            Work = new(0, 0, (float)habit.SpindlePct, (float)habit.FeedPct),
            Severity = 1,
        };
        var last = ledger.Cuttings.LastOrDefault(
            cutting => cutting.Place.Program == program && cutting.Work.Parts > 0,
            usual
        );
        return new()
        {
            EndedAt = unseen.EndedAt.ToUnixTimeMilliseconds(),
            Place = last.Place,
            Cycle = unseen.LastCycle,
            Marks =
                CuttingMarks.Unseen
                | (last.Marks & CuttingMarks.OwnJob)
                | (unseen.LosesTrack ? CuttingMarks.LosesTrack : 0),
            Work = last.Work with
            {
                Minutes = (float)(unseen.Cycles * habit.CuttingSecondsAPart / 60),
                Parts = (float)(unseen.Cycles * (habit.Learned?.ShareOfCount ?? 1)),
            },
            Severity = last.Severity,
            Doubt = (float)unseen.Doubt,
        };
    }
}
