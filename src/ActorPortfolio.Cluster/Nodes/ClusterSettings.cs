using ActorPortfolio.Cluster.Diagnostics;
using Akka.Cluster.Hosting;
using Akka.Cluster.Hosting.SBR;
using Akka.Hosting;
using Akka.Remote.Hosting;

namespace ActorPortfolio.Cluster.Nodes;

/// <summary>Akka's remoting and membership, set for fail-over in seconds.</summary>
internal static class ClusterSettings
{
    public static AkkaConfigurationBuilder WithMembership(this AkkaConfigurationBuilder akka, NodeParts parts, NodeAddress address)
    {
        // Akka turns DotNetty's pool off only for calls that it makes. Accepting one would take 16 MB for each thread.
        Environment.SetEnvironmentVariable("io.netty.allocator.type", "unpooled");

        var settings = parts.Settings;
        var remote = new RemoteOptions { HostName = address.Bound.Host, Port = address.Bound.Port, PublicHostName = address.Advertised.UriHost, PublicPort = address.Advertised.Port };
        if (settings.Tls is { } tls)
        {
            remote.EnableSsl = true;
            remote.Ssl = new SslOptions
            {
                X509Certificate = tls.Certificate,
                SuppressValidation = false,
                RequireMutualAuthentication = true,
                CustomValidator = (certificate, _, _, _, _) =>
                {
                    var trusted = tls.Trusts(certificate);
                    if (!trusted)
                    {
                        parts.Log.CertificateRefused();
                    }

                    return trusted;
                },
            };
        }

        // Only coordinators count towards the majority, so one of them outlives any number of workers.
        return akka.WithRemoting(remote)
            .WithClustering(new ClusterOptions
            {
                Roles = [.. settings.Roles, .. parts.Store is { } store ? new[] { Members.StoreRole + store.Id } : []],
                SplitBrainResolver = new KeepMajorityOption { Role = NodeSettings.CoordinatorRole },
            })
            .AddHocon(Timing((int)settings.FailureTimeout.TotalMilliseconds), HoconAddMode.Prepend);
    }

    // Reusing the address would let two nodes share a port in silence.
    private static string Timing(int silence) => $$"""
        akka.remote {
          log-remote-lifecycle-events = off
          retry-gate-closed-for = 500ms
          flush-wait-on-shutdown = 500ms
          dot-netty.tcp { connection-timeout = 5s, tcp-reuse-addr = off, batching.enabled = false }
        }
        akka.cluster {
          gossip-interval = 250ms
          leader-actions-interval = 250ms
          unreachable-nodes-reaper-interval = 250ms
          periodic-tasks-initial-delay = 250ms
          allow-weakly-up-members = off
          down-removal-margin = 1s
          failure-detector {
            implementation-class = "{{typeof(CrashAwareDetector).AssemblyQualifiedName}}"
            heartbeat-interval = 500ms
            acceptable-heartbeat-pause = {{silence}}ms
          }
          split-brain-resolver { stable-after = {{silence}}ms, down-all-when-unstable = off }
          singleton { hand-over-retry-interval = 250ms, min-number-of-hand-over-retries = 40 }
        }
        akka.coordinated-shutdown.phases {
          cluster-leave.timeout = 4s
          cluster-exiting.timeout = 4s
          cluster-exiting-done.timeout = 2s
        }
        """;
}
