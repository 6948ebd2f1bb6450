using RelayBc.BoardTests.Bench;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
#if NET
using Microsoft.VisualStudio.TestTools.UnitTesting;
#else
using nanoFramework.TestFramework;
#endif

namespace RelayBc.BoardTests
{
    [TestClass]
    public class SwitchTests
    {
        [TestMethod]
        public void AResetEndsAPlainOff()
        {
            Flash flash = new Flash();
            AssertReply(Switched(flash, TransmitSwitch.Off), TransmitSwitch.Off, SwitchStorage.NotKept);
            AssertReply(Switched(flash, TransmitSwitch.Ask), TransmitSwitch.On, SwitchStorage.NotKept);
            AssertReply(Switched(flash, TransmitSwitch.On), TransmitSwitch.On, SwitchStorage.NotKept);
            Assert.IsTrue(flash.Find(Flash.FirstSlot) == null);
        }

        [TestMethod]
        public void AKeptOffLastsUntilOn()
        {
            foreach (Flash flash in new[] { new Flash(), Chip.Holding(Chip.Exact()).Flash })
            {
                int settingsId = Switched(flash, TransmitSwitch.Ask).Status.SettingsId;
                AssertReply(Switched(flash, TransmitSwitch.KeepOff), TransmitSwitch.Off, SwitchStorage.KeptOff);
                Peer afterReset = Switched(flash, TransmitSwitch.Off);
                AssertReply(afterReset, TransmitSwitch.Off, SwitchStorage.KeptOff);
                Assert.AreEqual(0, afterReset.BlocksOnAir);

                AssertReply(Switched(flash, TransmitSwitch.On), TransmitSwitch.On, SwitchStorage.NotKept);
                afterReset = Switched(flash, TransmitSwitch.Ask);
                AssertReply(afterReset, TransmitSwitch.On, SwitchStorage.NotKept);
                Assert.AreEqual(settingsId, afterReset.Status.SettingsId);
                Assert.AreEqual((int)Fault.None, (int)afterReset.Status.StartUp);
            }
        }

        [TestMethod]
        public void AKeptOffOutlastsProvisioningEvenOfDamagedSlots()
        {
            for (int damagedSlots = 0; damagedSlots <= 2; damagedSlots++)
            {
                Flash flash = KeptOff();
                for (int slot = 0; slot < damagedSlots; slot++)
                {
                    flash.FlipBit(slot == 0 ? Flash.FirstSlot : Flash.SecondSlot, 5);
                }

                Chip chip = new Chip(flash);
                chip.Run(60, block =>
                {
                    if (block == 10)
                    {
                        chip.Radio.Provision(Chip.Exact());
                    }
                });
                Peer afterReset = Switched(flash, TransmitSwitch.Ask);
                Assert.AreEqual((int)SolverKind.Exact, (int)afterReset.Status.Solver);
                Assert.AreEqual(0, chip.Radio.BlocksOnAir + afterReset.BlocksOnAir);
            }
        }

        [TestMethod]
        public void AFlashThatFailsIsReportedAndTheTransmitterIsOff()
        {
            Flash flash = Chip.Holding(Chip.Exact()).Flash;
            flash.WritesAreLost = true;
            AssertReply(Switched(flash, TransmitSwitch.KeepOff), TransmitSwitch.Off, SwitchStorage.Failed);

            flash = KeptOff();
            flash.WritesFail = true;
            Peer radio = Switched(flash, TransmitSwitch.On);
            AssertReply(radio, TransmitSwitch.Off, SwitchStorage.Failed);
            Assert.AreEqual(0, radio.BlocksOnAir);
        }

        [TestMethod]
        public void OfRequestsThatArriveTogetherTheLastHolds()
        {
            Flash flash = new Flash();
            Peer radio = Switched(flash, TransmitSwitch.KeepOff, TransmitSwitch.On);
            AssertReply(radio, TransmitSwitch.On, SwitchStorage.NotKept);
            AssertReply(Switched(flash, TransmitSwitch.Ask), TransmitSwitch.On, SwitchStorage.NotKept);

            radio = Switched(KeptOff(), TransmitSwitch.On, TransmitSwitch.Off);
            AssertReply(radio, TransmitSwitch.Off, SwitchStorage.NotKept);
            Assert.AreEqual(0, radio.BlocksOnAir);
        }

        [TestMethod]
        public void OffSilencesARadioWhoseReportsDoNotArrive()
        {
            Chip chip = new Chip();
            chip.Run(43, block =>
            {
                if (block == 40)
                {
                    chip.Radio.Switch(TransmitSwitch.Off);
                }

                chip.Radio.IsMute = block >= 30;
            });
            Assert.IsTrue(chip.Radio.BlocksOnAir > 30);
            Assert.AreEqual(0, chip.Radio.Age);
        }

        [TestMethod]
        public void OffOutlastsNewSettingsAndTheLossOfTheSlots()
        {
            Chip chip = new Chip(KeptOff());
            chip.Run(100, block =>
            {
                if (block == 40)
                {
                    chip.Flash.Put(Flash.FirstSlot, new byte[0]);
                    chip.Flash.Put(Flash.SecondSlot, new byte[0]);
                }

                if (block == 10 || block == 40)
                {
                    chip.Radio.Provision(Chip.Exact());
                }
            });
            Assert.AreEqual((int)Fault.None, (int)chip.Radio.Status.StartUp);
            Assert.AreEqual(0, chip.Radio.BlocksOnAir);
        }

        [TestMethod]
        public void TheReplyTellsOfBackingOff()
        {
            Chip chip = new Chip();
            chip.Run(1000, block =>
            {
                chip.Radio.HearsReceiver = block < 50;
                if (block == 990)
                {
                    chip.Radio.Switch(TransmitSwitch.Ask);
                }
            });
            Assert.AreEqual(TransmitSwitch.BackedOff, chip.Radio.SwitchState);
        }

        private static Flash KeptOff()
        {
            Flash flash = new Flash();
            Switched(flash, TransmitSwitch.KeepOff);
            return flash;
        }

        /// <summary>Boots the board, and sends the requests in one block.</summary>
        private static Peer Switched(Flash flash, params int[] requests)
        {
            Chip chip = new Chip(flash);
            chip.Run(40, block =>
            {
                for (int i = 0; block == 20 && i < requests.Length; i++)
                {
                    chip.Radio.Switch(requests[i]);
                }
            });
            return chip.Radio;
        }

        private static void AssertReply(Peer radio, int state, SwitchStorage storage)
        {
            Assert.AreEqual(state, radio.SwitchState);
            Assert.AreEqual((int)storage, radio.SwitchStorage);
            Assert.AreEqual(state == TransmitSwitch.On ? 1 : 0, radio.Age);
        }
    }
}
