using System.Diagnostics;
using System.Text.Json.Nodes;

namespace ActorPortfolio.Faults.Tests;

/// <summary>A process whose output goes to files. It dies with the test's process, however that ends.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process process;
    private readonly string logs;

    /// <param name="logs">The path of its output files, less <c>.out</c> and <c>.log</c>.</param>
    /// <param name="command">Every wrapper in it must exec, so that signals reach the program.</param>
    public Child(string logs, IEnumerable<string> command)
    {
        this.logs = logs;
        File.WriteAllText(logs + ".out", "");
        File.WriteAllText(logs + ".log", "");
        Log = new EventLog(logs + ".log");

        // A shell's background job would hand down "ignore Ctrl-C".
        var start = new ProcessStartInfo("setpriv", [
            "--pdeathsig", "KILL", "env", "--default-signal=INT", "-u", "ACTORPORTFOLIO_STORE", "-u", "ACTORPORTFOLIO_TLS",
            "sh", "-c", """exec "$@" </dev/null >>"$0.out" 2>>"$0.log" """, logs, .. command]);

        // The kernel signals when the thread that started it ends, so each child has a thread of its own.
        var started = new TaskCompletionSource<Process>();
        new Thread(() =>
        {
            try
            {
                started.SetResult(Process.Start(start)!);
                started.Task.Result.WaitForExit();
            }
            catch (Exception error)
            {
                started.TrySetException(error);
            }
        })
        { IsBackground = true }.Start();
        process = started.Task.GetAwaiter().GetResult();
    }

    public EventLog Log { get; }

    public int Id => process.Id;

    public bool IsAlive => !process.HasExited;

    public string Output => File.ReadAllText(logs + ".out");

    public string Errors => File.ReadAllText(logs + ".log");

    public (double Megabytes, double CpuSeconds) Usage()
    {
        process.Refresh();
        return (process.WorkingSet64 / 1e6, process.TotalProcessorTime.TotalSeconds);
    }

    public void Send(Signal signal)
    {
        if (IsAlive)
        {
            _ = Libc.Kill(process.Id, signal);
        }
    }

    public int AwaitExit() => process.WaitForExit(Wait.Limit) ? process.ExitCode : throw new TimeoutException($"{Path.GetFileName(logs)} did not end.");

    /// <returns>Its output, once it has ended with 0.</returns>
    public string AwaitSuccess() => AwaitExit() is not 0 and var code ? throw new InvalidOperationException($"{Path.GetFileName(logs)} ended with {code}: {Errors}") : Output;

    public JsonNode AwaitJson() => JsonNode.Parse(AwaitSuccess())!;

    public void Dispose()
    {
        Send(Signal.Kill);
        process.WaitForExit();
    }
}
