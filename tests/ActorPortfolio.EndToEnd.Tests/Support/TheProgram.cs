using System.Diagnostics;

namespace ActorPortfolio.EndToEnd.Tests;

/// <summary>Runs the real program as a process, from the root of the checkout.</summary>
internal static class TheProgram
{
    public static string Path { get; } = System.IO.Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "actorportfolio.exe" : "actorportfolio");

    public static ProgramRun Run(params IEnumerable<string> args) => Run(StartInfo(args));

    public static ProgramRun Run(ProcessStartInfo start, string input = "")
    {
        using var program = new RunningProgram(start, input);
        return program.WaitForExit();
    }

    public static RunningProgram Start(params IEnumerable<string> args) => new(StartInfo(args));

    /// <summary>For a test that sets the environment or the folder itself.</summary>
    public static ProcessStartInfo StartInfo(params IEnumerable<string> args)
    {
        // A test run in a shell's background would hand down "ignore Ctrl-C"; env resets that, and keeps the process id.
        var start = OperatingSystem.IsLinux() ? new ProcessStartInfo("env", ["--default-signal=INT", Path, .. args]) : new ProcessStartInfo(Path, args);
        start.WorkingDirectory = Repository.Root;
        start.Environment.Remove("ACTORPORTFOLIO_STORE");

        // A test that forgets --store must fail, and not write to the developer's own store.
        start.Environment["XDG_DATA_HOME"] = "/dev/null";
        return start;
    }
}
