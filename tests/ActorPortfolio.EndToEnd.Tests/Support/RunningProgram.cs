using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace ActorPortfolio.EndToEnd.Tests;

/// <summary>A started process whose output is collected. Disposing kills it if it still runs.</summary>
internal sealed class RunningProgram : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder error = new();
    private readonly Thread[] readers;

    public RunningProgram(ProcessStartInfo start, string input = "")
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardOutputEncoding = start.StandardErrorEncoding = start.StandardInputEncoding = new UTF8Encoding(false);
        process = Process.Start(start) ?? throw new InvalidOperationException($"{start.FileName} did not start.");
        readers = [Collect(process.StandardOutput, output), Collect(process.StandardError, error)];
        process.StandardInput.Write(input);
        process.StandardInput.Close();
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    /// <summary>Standard output so far.</summary>
    public string Output => TextOf(output);

    /// <summary>Standard error so far.</summary>
    public string Error => TextOf(error);

    /// <summary>Waits until standard error holds the text.</summary>
    public RunningProgram WaitForError(string text, TimeSpan? patience = null)
    {
        var clock = Stopwatch.StartNew();
        lock (error)
        {
            while (!Error.Contains(text, StringComparison.Ordinal))
            {
                Assert.True(readers[1].IsAlive && clock.Elapsed < (patience ?? Patience), $"No '{text}' in: {Error}");
                Monitor.Wait(error, 100);
            }
        }

        return this;
    }

    /// <summary>Sends a signal such as INT, TERM, KILL, STOP or CONT. Not on Windows.</summary>
    public RunningProgram Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -s {name} {Id.ToString(CultureInfo.InvariantCulture)}"]);
        kill.WaitForExit();
        return this;
    }

    public ProgramRun WaitForExit(TimeSpan? patience = null)
    {
        Assert.True(process.WaitForExit(patience ?? Patience), $"The process did not end: {Error}");
        Array.ForEach(readers, reader => reader.Join(TimeSpan.FromSeconds(10)));
        return new ProgramRun(process.ExitCode, Output, Error);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: !process.HasExited);
        process.WaitForExit();
        Array.ForEach(readers, reader => reader.Join(TimeSpan.FromSeconds(10)));
        process.Dispose();
    }

    private static string TextOf(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }

    private static Thread Collect(StreamReader stream, StringBuilder text)
    {
        var thread = new Thread(() =>
        {
            var (decoder, bytes, letters) = (Encoding.UTF8.GetDecoder(), new byte[1 << 14], new char[1 << 15]);
            for (int count; (count = stream.BaseStream.Read(bytes)) > 0;)
            {
                lock (text)
                {
                    text.Append(letters, 0, decoder.GetChars(bytes, 0, count, letters, 0));
                    Monitor.PulseAll(text);
                }
            }
        })
        { IsBackground = true };
        thread.Start();
        return thread;
    }
}
