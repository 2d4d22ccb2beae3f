using System.CommandLine;
using CncAdvisor.Links;
using CncAdvisor.Machining.Solving;

namespace CncAdvisor.Commands;

internal static class Cli
{
    public const int Failed = 1,
        BadInput = 2,
        Infeasible = 3;

    public static RootCommand Root() =>
        new("Estimates flank wear on CNC lathes, and advises the best speed and feed.")
        {
            DemoCommand.Create(),
            RunCommand.Create(),
            InitCommand.Create(),
            CheckCommand.Create(),
            SimulateCommand.Create(),
            LearnCommand.Create(),
            ImportCommand.Create(),
            ReplayCommand.Create(),
            SessionsCommand.Create(),
            SolveCommand.Create(),
            ParetoCommand.Create(),
            CardCommand.Create(),
            PlanCommand.Create(),
            FitCommand.Create(),
            WearCommand.Create(),
            BrowseCommand.Create(),
            TrustCommand.Create(),
            ReferenceCommands.Profiles(),
            ReferenceCommands.Library(),
            ReferenceCommands.Schema(),
            ReferenceCommands.Licenses(),
            UsersCommand.Create(),
            OperationsCommands.Backup(),
            OperationsCommands.Restore(),
            OperationsCommands.Health(),
        };

    public static async Task<int> RunAsync(string[] args)
    {
        Console.OutputEncoding = new System.Text.UTF8Encoding(false);
        var parsed = Root().Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
            return Fail(
                BadInput,
                $"{string.Join('\n', parsed.Errors.Select(error => error.Message))}\nSee `{string.Join(' ', Path(parsed.CommandResult))} --help`."
            );
        try
        {
            return await parsed.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(10) }
            );
        }
        catch (Exception e)
        {
            return (e is AggregateException many ? many.InnerExceptions[0] : e) switch
            {
                InputException bad => Fail(BadInput, bad.Message),
                InfeasibleException none => Fail(Infeasible, none.Message),
                OperationCanceledException => 0,
                (
                    LinkException
                    or IOException
                    or UnauthorizedAccessException
                    or System.Security.Cryptography.CryptographicException
                    or Polly.Timeout.TimeoutRejectedException
                )
                and var known => Fail(Failed, known.Message),
                var unknown => Fail(
                    Failed,
                    $"CncAdvisor failed in a way that it should not. Please report this:\n{unknown}"
                ),
            };
        }
    }

    public static int Fail(int code, string message)
    {
        Console.Error.WriteLine(message);
        return code;
    }

    private static IEnumerable<string> Path(System.CommandLine.Parsing.SymbolResult? result) =>
        result is System.CommandLine.Parsing.CommandResult command
            ? Path(command.Parent).Append(command.Command.Name)
            : [];
}
