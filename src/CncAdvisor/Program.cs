using CncAdvisor.Commands;

return await Cli.RunAsync(args);
