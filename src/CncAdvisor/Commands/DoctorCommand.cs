using System.CommandLine;
using CncAdvisor.Shop.Upkeep;

namespace CncAdvisor.Commands;

internal static class DoctorCommand
{
    public static Command Create()
    {
        var command = new Command(
            "doctor",
            "Check a data folder, say what is damaged, and name the way back; it changes nothing"
        )
        {
            Options.Data,
            Options.AsJson,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult given)
    {
        var diagnosis = Doctor.Examine(given.GetValue(Options.Data)!);
        if (given.GetValue(Options.AsJson))
            given.Print(diagnosis, () => []);
        else
            Print(diagnosis);
        return diagnosis.IsWhole ? 0 : Cli.Failed;
    }

    private static void Print(Diagnosis diagnosis)
    {
        foreach (var finding in diagnosis.Findings)
        {
            Console.WriteLine(
                ForeignText.Printable($"{(finding.NeedsAction ? "Fault" : "Note")}: {finding.Place}: {finding.Fault}")
            );
            Console.WriteLine(ForeignText.Printable($"  {finding.WayBack}"));
        }
        var faults = diagnosis.Findings.Count(finding => finding.NeedsAction);
        Console.WriteLine(faults == 0 ? $"{diagnosis.Folder} is whole." : $"{diagnosis.Folder} has {faults} fault(s).");
        Console.WriteLine(
            diagnosis.Backup is { } backup
                ? $"The newest of its own backups that is whole: {backup}"
                : "It has no whole backup of its own. A running service makes one each day."
        );
    }
}
