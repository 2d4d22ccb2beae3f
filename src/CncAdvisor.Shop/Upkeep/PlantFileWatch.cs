using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Running;
using CncAdvisor.Shop.SetUp;

namespace CncAdvisor.Shop.Upkeep;

/// <summary>Takes up an edited plant file. Whatever goes wrong with one edit, the next is still read.</summary>
internal sealed partial class PlantFileWatch(PlantWatcher watcher, LivePlant plant, Warnings warnings, ILogger log)
{
    private const string Topic = "plant file";

    public async Task TakeEditAsync()
    {
        if (!watcher.HasChanged())
            return;
        try
        {
            await plant.TakeFileAsync(watcher.Load());
            warnings.Set(Topic, []);
            LogApplied(log);
        }
        catch (InputException refusal)
        {
            warnings.Set(
                Topic,
                [$"The edited plant file is not applied; the lathes run as before.\n{refusal.Message}"]
            );
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            var warning = $"The edited plant file could not be applied; save it again to retry. {failure.Message}";
            warnings.Set(Topic, [warning], failure);
        }
    }

    [LoggerMessage(9, LogLevel.Information, "The edited plant file is applied.")]
    private static partial void LogApplied(ILogger log);
}
