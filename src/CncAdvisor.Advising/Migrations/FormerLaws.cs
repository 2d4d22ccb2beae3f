using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Migrations;

/// <summary>
/// A state of version 3 or before was calibrated against the library of its day. This carries it over to today's, so that
/// an upgrade changes no tool's expected life.
/// </summary>
internal static class FormerLaws
{
    // The shares by which each load was taken to rise with a millimetre of wear, where the job had no law of its own.
    private const double SpindleWearTerm = 1.2;
    private const double FeedWearTerm = 4;

    public static LawShift ShiftOf(Operation operation, WearModel model)
    {
        var job = operation.Job!;
        var entry = ModelLibrary.EntryNamed(job.Model.Library);
        var isFitted = operation is { WearModel: not null, Duty: null };
        double RiseShift(ChannelModel? channel, PowerLaw? law, PowerLaw? librarys, double formerTerm)
        {
            var isOwn = operation.Duty is null && law is { Wear: > 0 } && law != librarys;
            if (isFitted || isOwn || channel is null)
                return 0;
            return Math.Log(Math.Log(1 + formerTerm * model.WearLimitMm) / channel.RiseAt(1));
        }
        return new(
            model.Life is null ? RateShift(job, entry) : 0,
            RiseShift(model.SpindleLoad, job.Model.TangentialForce, entry?.Laws.TangentialForce, SpindleWearTerm),
            RiseShift(model.FeedLoad, job.Model.FeedForce, entry?.Laws.FeedForce, FeedWearTerm)
        );
    }

    private static double RateShift(Job job, LibraryEntry? entry)
    {
        if (entry?.FormerLaws is not { } former || !job.Model.ToolLife.SequenceEqual(entry.Laws.ToolLife))
            return 0;
        var formerly = job with { Model = job.Model with { ToolLife = former.ToolLife } };
        return Math.Log(Outcome.Programmed(job, 0)!.PartsPerEdge / Outcome.Programmed(formerly, 0)!.PartsPerEdge);
    }
}
