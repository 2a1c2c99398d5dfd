// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "../src/IPinRegistry.sol";
import {PinReceipt} from "../src/PinReceipt.sol";
import {PinRegistry} from "../src/PinRegistry.sol";
import {Fixture} from "./support/Fixture.sol";
import {vm} from "./support/IVm.sol";

contract PinReceiptTest is Fixture {
    using PinReceipt for PinReceipt.Receipt;

    uint256 private constant NEXT_KEY = 0x2e87;

    /// @dev The expected values are from viem's `hashTypedData`.
    function test_hashesAsWalletsDo() public {
        vm.chainId(8453);
        PinReceipt.Receipt memory receipt = issuedAt(START);
        bytes32 withGrants = 0xf50f3e71f404633cb0ad0a66c85aa49dccf04e6a31a798761368845c3de45764;
        vm.assertEq(receipt.digest(IPinRegistry(ALICE)), withGrants);

        delete receipt.grants;
        bytes32 withNone = 0x48b38e99d627c608cd40b8e45c661764e3126ce57c62ed7e3418a381a173c452;
        vm.assertEq(receipt.digest(IPinRegistry(ALICE)), withNone);
    }

    function test_onlyTheOperatorsSignatureIsValid() public view {
        PinReceipt.Receipt memory receipt = issuedAt(START);
        vm.assertTrue(receipt.isValid(registry, sign(OPERATOR_KEY, receipt)));
        vm.assertFalse(receipt.isValid(registry, sign(NEXT_KEY, receipt)));
        vm.assertFalse(receipt.isFresh(registry, sign(NEXT_KEY, receipt), 1 hours));
    }

    function test_anAlteredReceiptIsInvalid() public view {
        bytes memory signature = sign(OPERATOR_KEY, issuedAt(START));
        PinReceipt.Receipt memory longer = issuedAt(START);
        ++longer.paidUntil;
        vm.assertFalse(longer.isValid(registry, signature));
        PinReceipt.Receipt memory regranted = issuedAt(START);
        regranted.grants[1].id = "other";
        vm.assertFalse(regranted.isValid(registry, signature));
    }

    function test_isBoundToOneRegistryOnOneChain() public {
        PinReceipt.Receipt memory receipt = issuedAt(START);
        bytes memory signature = sign(OPERATOR_KEY, receipt);
        vm.assertFalse(receipt.isValid(new PinRegistry(OWNER, operator, WINDOW, NATIVE, 1, 1), signature));
        vm.chainId(8453);
        vm.assertFalse(receipt.isValid(registry, signature));
    }

    function testFuzz_aMalformedSignatureIsFalseAndNoRevert(bytes memory junk, bytes32 r, bytes32 s) public view {
        vm.assertFalse(issuedAt(START).isValid(registry, junk));
        vm.assertFalse(issuedAt(START).isValid(registry, abi.encodePacked(r, s, uint8(27))));
    }

    function test_eachKeyAnswersForItsOwnTerm() public {
        changeOperatorAt(START + 100);
        PinReceipt.Receipt memory earlier = issuedAt(START + 99);
        PinReceipt.Receipt memory later = issuedAt(START + 100);
        vm.assertTrue(earlier.isValid(registry, sign(OPERATOR_KEY, earlier)));
        vm.assertFalse(earlier.isValid(registry, sign(NEXT_KEY, earlier)));
        vm.assertTrue(later.isValid(registry, sign(NEXT_KEY, later)));
        vm.assertFalse(later.isValid(registry, sign(OPERATOR_KEY, later)));
    }

    function test_freshnessShutsOutARetiredKeyThatBackdates() public {
        changeOperatorAt(START + 100);
        PinReceipt.Receipt memory backdated = issuedAt(START + 99);
        bytes memory signature = sign(OPERATOR_KEY, backdated);

        vm.warp(START + 99 + 1 hours);
        vm.assertTrue(backdated.isFresh(registry, signature, 1 hours));
        vm.warp(START + 100 + 1 hours);
        vm.assertFalse(backdated.isFresh(registry, signature, 1 hours));
        vm.assertTrue(backdated.isValid(registry, signature));
    }

    function test_aReceiptDatedFarAheadIsNotFresh() public view {
        PinReceipt.Receipt memory ahead = issuedAt(START + 61);
        vm.assertTrue(ahead.isFresh(registry, sign(OPERATOR_KEY, ahead), 61));
        vm.assertFalse(ahead.isFresh(registry, sign(OPERATOR_KEY, ahead), 60));
    }

    function changeOperatorAt(uint64 time) private {
        address next = vm.addr(NEXT_KEY);
        vm.warp(time);
        vm.prank(OWNER);
        registry.setOperator(next);
    }

    function sign(uint256 key, PinReceipt.Receipt memory receipt) private view returns (bytes memory) {
        (uint8 v, bytes32 r, bytes32 s) = vm.sign(key, receipt.digest(registry));
        return abi.encodePacked(r, s, v);
    }

    function issuedAt(uint64 time) private pure returns (PinReceipt.Receipt memory) {
        PinReceipt.Grant[] memory grants = new PinReceipt.Grant[](2);
        grants[0] = PinReceipt.Grant("base", "1", START - 100, 500);
        grants[1] = PinReceipt.Grant("solana", "5VERv8", START - 50, 86_000);
        return PinReceipt.Receipt({
            cid: CID,
            state: "pinned",
            size: 1000,
            paidUntil: START + 1 days,
            grants: grants,
            replicas: 2,
            replicasCheckedAt: START - 10,
            archiveDigest: bytes32(uint256(7)),
            archiveCheckedAt: START - 20,
            issuedAt: time,
            nonce: unicode"nönce"
        });
    }
}
