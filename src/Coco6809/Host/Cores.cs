using System.Runtime.ExceptionServices;

namespace Coco6809.Host;

static class Cores
{
    /// <summary>
    /// Does each piece of work once, on as many threads as there are cores. An exception ends them all.
    /// </summary>
    public static void For(int count, Action<int> work, int mostThreads = int.MaxValue)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        void Work()
        {
            try
            {
                for (int index; failure is null && (index = Interlocked.Increment(ref next)) < count;)
                    work(index);
            }
            catch (Exception caught)
            {
                // Left on another thread, it would abort the process.
                failure = ExceptionDispatchInfo.Capture(caught);
            }
        }

        // The assembler's limits on nesting are made for a stack as large as the main thread's.
        const int StackSize = 8 << 20;
        int threads = Math.Min(Math.Min(Environment.ProcessorCount, mostThreads), count);
        List<Thread> others = [.. Enumerable.Range(0, threads).Skip(1).Select(_ => new Thread(Work, StackSize))];
        others.ForEach(thread => thread.Start());
        Work();
        others.ForEach(thread => thread.Join());
        failure?.Throw();
    }
}
