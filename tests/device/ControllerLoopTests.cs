using System;
using RelayBc.Core.Model;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
#if NET
using Microsoft.VisualStudio.TestTools.UnitTesting;
#else
using nanoFramework.TestFramework;
#endif

namespace RelayBc.DeviceTests
{
    /// <summary>
    /// The whole application for 1,500 blocks. The expected bits are the desktop's, with room for an ESP32's
    /// single-precision Math. tests/nanoclr also compares the printed digest with the desktop's, which holds
    /// every byte of every schedule.
    /// </summary>
    [TestClass]
    public class ControllerLoopTests
    {
        [TestMethod]
        public void ExactAgreesWithTheDesktop() => Check(SolverKind.Exact, 1, 540369);

        [TestMethod]
        public void ScaAgreesWithTheDesktop() => Check(SolverKind.Sca, 1, 555584);

        [TestMethod]
        public void FourTagsAgreeWithTheDesktop() => Check(SolverKind.Exact, 4, 515716);

        [TestMethod]
        public void TheModemsSchedulesAgreeWithTheDesktop()
        {
            BenchBoard board = BenchBoard.SoakedWithModem();
            Console.WriteLine(board.DigestLine());
            Assert.AreEqual(0, board.LimitsBroken);
            Assert.AreEqual(0, board.Application.Status.GuardRefusals);
            Assert.IsTrue(Numerics.IsWithin(board.DeliveredBits, 1500 * 200, 1500 * 244));
        }

        [TestMethod]
        public void ListedRatesUnderAirRulesAreDeliveredAndAccountedFor()
        {
            BenchBoard board = new BenchBoard(SolverKind.Sca, 8, restricted: true);
            board.Run(400);
            board.Ask(FrameType.HealthRequest);
            Assert.AreEqual(0, board.LimitsBroken);
            Assert.IsTrue(Numerics.IsWithin(board.DeliveredBits, 400 * 180, 400 * 280), board.DeliveredBits.ToString());
            Assert.AreEqual((int)LinkState.Healthy, (int)board.Health.State);

            int delivered = board.DeliveredBits;
            Assert.IsTrue(Numerics.IsWithin(board.Health.DeliveredBits, 0.95 * delivered, 1.05 * delivered));
        }

        private static void Check(SolverKind solver, int tags, int desktopBits)
        {
            BenchBoard board = BenchBoard.Soaked(solver, tags);
            Console.WriteLine(board.DigestLine());
            Assert.AreEqual((int)Fault.None, (int)board.Application.Status.StartUp);
            Assert.AreEqual(0, board.LimitsBroken);
            Assert.AreEqual(12, board.Application.Status.BadFrames);

            int delivered = board.DeliveredBits;
            Assert.IsTrue(Numerics.IsWithin(delivered, desktopBits * 0.995, desktopBits * 1.005), delivered.ToString());
        }
    }
}
