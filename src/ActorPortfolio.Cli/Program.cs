using System.CommandLine;

return await new RootCommand("Portfolio optimiser").Parse(args).InvokeAsync();
