using System.Runtime.InteropServices;

namespace ActorPortfolio.Cli.Frame;

/// <summary>Turns the first Ctrl-C or SIGTERM into a request to stop. A second one ends the process at once.</summary>
internal sealed class Interruption : IDisposable
{
    // `timeout` and `dotnet run` pass on a signal that the whole process group has already had.
    private const int EchoMilliseconds = 500;

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1.5);
    private static readonly CancellationTokenSource GraceOver = new();
    private static long firstSignalAt;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration interrupt;
    private readonly PosixSignalRegistration terminate;

    public Interruption()
    {
        interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
    }

    public static bool HasHappened => Volatile.Read(ref firstSignalAt) != 0;

    /// <summary>Set soon after the signal. It ends work that has not stopped with a result by then.</summary>
    public static CancellationToken Overdue => GraceOver.Token;

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        interrupt.Dispose();
        terminate.Dispose();
        source.Dispose();
    }

    private void Stop(PosixSignalContext context)
    {
        var now = Environment.TickCount64;
        var first = Interlocked.CompareExchange(ref firstSignalAt, now, 0);
        context.Cancel = first == 0 || now - first < EchoMilliseconds;
        if (first == 0)
        {
            GraceOver.CancelAfter(Grace);
            if (Terminal.IsLive)
            {
                Terminal.Note("Stopping. Press Ctrl-C again to quit at once.");
            }

            try
            {
                source.Cancel();
            }
            catch (ObjectDisposedException)
            {
                // The command ended while the signal was on its way.
            }
        }
    }
}
