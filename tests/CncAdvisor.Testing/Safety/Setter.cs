using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Programs;

namespace CncAdvisor.Testing.Safety;

/// <summary>
/// Now and then changes over, edits the program, proves it out, turns a dial, or stops taking overrides. With or without
/// advice it does the same at the same part, except that without advice there is none to write into the program.
/// </summary>
internal sealed class Setter(Chance chance, Lathe lathe)
{
    // Chances for each part.
    private const double ChangesOver = 0.004;
    private const double ChangesBack = 0.03;
    private const double Edits = 0.005;
    private const double WritesAdviceIn = 0.005;
    private const double TurnsADial = 0.01;
    private const double TurnsItBack = 0.25;
    private const double Ignores = 0.005;
    private const double FollowsAgain = 0.1;

    /// <summary>The share of changeovers and edits after which parts are made with feed holds and a turned-down dial.</summary>
    private const double ProvedOutShare = 0.6;

    private const string OtherProgram = "O3002";

    /// <summary>The first program, while the other one runs.</summary>
    private ToolCall[]? setAside;
    private int trialParts;

    /// <summary>True if the program is no longer the same.</summary>
    /// <param name="roughing">What the lathe was last advised for its roughing tool.</param>
    public bool BetweenParts(Overrides roughing)
    {
        TurnDials();
        bool[] changes = [ChangeOver(), Edit(), WriteIn(roughing)];
        if (changes.Contains(true) && chance.Happens(ProvedOutShare))
            trialParts = 1 + chance.Below(3);
        ProveOut();
        return changes.Contains(true);
    }

    private static Move Faster(Move move, double speed, double feed) =>
        move with
        {
            FeedMmRev = Math.Round(feed * move.FeedMmRev, 3),
            Spindle = move.Spindle with { Rpm = speed * move.Spindle.Rpm, SpeedMMin = speed * move.Spindle.SpeedMMin },
        };

    private void TurnDials()
    {
        var control = lathe.Control;
        if (chance.Happens(TurnsItBack))
            control.Dials = Overrides.None;
        if (chance.Happens(TurnsADial))
            control.Dials = chance.OneOf<Overrides>(
                new(100, 70),
                new(80, 100),
                new(90, 80),
                new(100, 95),
                new(100, 110),
                new(110, 100)
            );
        control.FollowsAdvice = control.FollowsAdvice ? !chance.Happens(Ignores) : chance.Happens(FollowsAgain);
    }

    /// <summary>The other job is in a harder metal, at lighter cuts. An edge makes 60% to 87% as many parts, and nobody has a count for it.</summary>
    private bool ChangeOver()
    {
        if (!chance.Happens(setAside is null ? ChangesOver : ChangesBack))
            return false;

        var before = lathe.Calls;
        var hardness = setAside is null ? chance.Between(1.1, 1.4) : 1;
        Move Lighter(Move move) => move with { DepthMm = move.DepthMm / hardness };
        lathe.ChangeOver(
            setAside is null ? OtherProgram : TrueJobs.Program,
            setAside ?? [.. before.Select(call => call with { Moves = [.. call.Moves.Select(Lighter)] })]
        );
        lathe.BarHardness = hardness;
        setAside = setAside is null ? before : null;
        return true;
    }

    /// <summary>A setter checks the finish of an edit, so none coarsens the finishing feed.</summary>
    private bool Edit()
    {
        if (!chance.Happens(Edits))
            return false;

        var tool = chance.OneOf(RandomPart.Rougher, RandomPart.Finisher);
        var factor = chance.Between(0.8, tool == RandomPart.Rougher ? 1.15 : 1);
        var speed = chance.Between(0.9, 1.08);
        Change(
            tool,
            chance.OneOf<Func<Move, Move>>(
                move => Faster(move, speed: 1, feed: factor),
                move => move with { DepthMm = factor * move.DepthMm },
                move => Faster(move, speed, feed: 1)
            )
        );
        return true;
    }

    private bool WriteIn(Overrides advice)
    {
        if (!chance.Happens(WritesAdviceIn))
            return false;

        Change(RandomPart.Rougher, move => Faster(move, advice.SpindleOverridePct / 100, advice.FeedOverridePct / 100));
        return true;
    }

    private void ProveOut()
    {
        if (trialParts > 0)
            lathe.Control.Dials = new(100, 60);
        else if (lathe.HoldsInEachCall > 0)
            lathe.Control.Dials = Overrides.None;
        lathe.HoldsInEachCall = trialParts > 0 ? 2 : 0;
        trialParts = Math.Max(0, trialParts - 1);
    }

    private void Change(string tool, Func<Move, Move> edit) =>
        lathe.Calls = [
            .. lathe.Calls.Select(call =>
                call.Tool == tool ? call with { Moves = [.. call.Moves.Select(edit)] } : call
            ),
        ];
}
